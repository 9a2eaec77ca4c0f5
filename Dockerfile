ARG BUILD_IMAGE=rust:1.95-slim-bookworm
ARG RUNTIME_IMAGE=debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
WORKDIR /build
# The dependencies get a layer of their own, so that a change to the source does not rebuild them.
COPY Cargo.toml Cargo.lock ./
RUN mkdir -p src benches/figures tests/cluster \
 && echo 'fn main() {}' | tee src/main.rs benches/figures/main.rs tests/cluster/main.rs \
 && touch src/lib.rs \
 && cargo build --profile dist --locked
COPY config/default.toml config/
COPY config/rulesets config/rulesets
COPY src src
RUN touch src/lib.rs src/main.rs \
 && cargo build --profile dist --locked \
 && strip -o /puzzlewave target/dist/puzzlewave

FROM ${RUNTIME_IMAGE}
COPY --from=build /puzzlewave /usr/local/bin/puzzlewave
USER 10001:10001
ENV PUZZLEWAVE_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=3s --start-period=5s CMD ["/usr/local/bin/puzzlewave", "healthcheck"]
ENTRYPOINT ["/usr/local/bin/puzzlewave"]
