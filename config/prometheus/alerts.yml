# Prometheus alerting rules. List this file under `rule_files`, and scrape each replica.
groups:
  - name: puzzlewave
    rules:
      - alert: PuzzlewaveInternalErrors
        expr: sum by (job, instance) (increase(puzzlewave_requests_total{status="500"}[5m])) > 0
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} answered 500"
          description: This is a bug. The log line "internal error" has its detail.

      # Probes are left out of both shares: a draining replica fails /readyz on purpose.
      - alert: PuzzlewaveOverloaded
        expr: >
          sum by (job) (rate(puzzlewave_requests_total{route=~"/v1/.*", status="503"}[2m]))
          / sum by (job) (rate(puzzlewave_requests_total{route=~"/v1/.*"}[2m])) > 0.01
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests get 503"
          description: There are too few replicas.

      - alert: PuzzlewaveQueueLong
        expr: puzzlewave_queue_depth > puzzlewave_workers
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has more jobs waiting than workers"
          description: There are too few replicas.

      - alert: PuzzlewaveTimeouts
        expr: >
          sum by (job) (rate(puzzlewave_requests_total{route=~"/v1/.*", status="504"}[2m]))
          / sum by (job) (rate(puzzlewave_requests_total{route=~"/v1/.*"}[2m])) > 0.01
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests get 504"
          description: Jobs are too large for their timeouts, or there are too few replicas.

      - alert: PuzzlewaveRedisDown
        expr: puzzlewave_redis_up == 0 and puzzlewave_redis_configured == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} cannot use Redis"
          description: Answers are still right, but each replica computes its own.

      - alert: PuzzlewaveDailyFailing
        expr: puzzlewave_dailies_failing > 0
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} cannot prepare a daily puzzle"
          description: The log names the channel and date. Mend its job or swap the day before it begins.
