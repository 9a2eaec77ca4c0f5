# promtool test rules config/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a healthy replica with no Redis raises nothing
    interval: 1m
    input_series:
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="200"}', values: 0+1000x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="500"}', values: 0+0x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="503"}', values: 0+9x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="504"}', values: 0+9x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/readyz", status="503"}', values: 0+30x20}
      - {series: 'puzzlewave_queue_depth{job="p", instance="a"}', values: 2+0x20}
      - {series: 'puzzlewave_workers{job="p", instance="a"}', values: 2+0x20}
      - {series: 'puzzlewave_redis_up{job="p", instance="a"}', values: 0+0x20}
      - {series: 'puzzlewave_redis_configured{job="p", instance="a"}', values: 0+0x20}
      - {series: 'puzzlewave_dailies_failing{job="p", instance="a"}', values: 0+0x20}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 15m, exp_samples: []}

  - name: one 500 is enough, and the alert then ends
    interval: 1m
    input_series:
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/hint", status="500"}', values: 0 0 0 1+0x10}
    alert_rule_test:
      - {alertname: PuzzlewaveInternalErrors, eval_time: 2m}
      - alertname: PuzzlewaveInternalErrors
        eval_time: 3m
        exp_alerts:
          - exp_labels: {job: p, instance: a, severity: warning}
            exp_annotations:
              summary: a answered 500
              description: This is a bug. The log line "internal error" has its detail.
      - {alertname: PuzzlewaveInternalErrors, eval_time: 10m}

  - name: shares of 503 and 504 are taken over all replicas, and must last
    interval: 1m
    input_series:
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="200"}', values: 0+45x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="b", route="/v1/levels", status="200"}', values: 0+50x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="503"}', values: 0+3x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="504"}', values: 0+2x20}
    alert_rule_test:
      - {alertname: PuzzlewaveOverloaded, eval_time: 4m}
      - {alertname: PuzzlewaveTimeouts, eval_time: 4m}
      - alertname: PuzzlewaveOverloaded
        eval_time: 7m
        exp_alerts:
          - exp_labels: {job: p, severity: critical}
            exp_annotations:
              summary: 3% of requests get 503
              description: There are too few replicas.
      - alertname: PuzzlewaveTimeouts
        eval_time: 7m
        exp_alerts:
          - exp_labels: {job: p, severity: warning}
            exp_annotations:
              summary: 2% of requests get 504
              description: Jobs are too large for their timeouts, or there are too few replicas.

  - name: a burst of one minute is no overload
    interval: 1m
    input_series:
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="200"}', values: 0+100x20}
      - {series: 'puzzlewave_requests_total{job="p", instance="a", route="/v1/levels", status="503"}', values: 0 0 900+0x18}
    alert_rule_test:
      - {alertname: PuzzlewaveOverloaded, eval_time: 7m}

  - name: a long queue counts only while it lasts
    interval: 1m
    input_series:
      - {series: 'puzzlewave_queue_depth{job="p", instance="a"}', values: 3+0x10}
      - {series: 'puzzlewave_queue_depth{job="p", instance="b"}', values: 9 9 9 0 9+0x6}
      - {series: 'puzzlewave_workers{job="p", instance="a"}', values: 2+0x10}
      - {series: 'puzzlewave_workers{job="p", instance="b"}', values: 2+0x10}
    alert_rule_test:
      - alertname: PuzzlewaveQueueLong
        eval_time: 6m
        exp_alerts:
          - exp_labels: {job: p, instance: a, severity: warning}
            exp_annotations:
              summary: a has more jobs waiting than workers
              description: There are too few replicas.

  - name: Redis is down for five minutes
    interval: 1m
    input_series:
      - {series: 'puzzlewave_redis_up{job="p", instance="a"}', values: 1 0+0x10}
      - {series: 'puzzlewave_redis_configured{job="p", instance="a"}', values: 1+0x11}
    alert_rule_test:
      - {alertname: PuzzlewaveRedisDown, eval_time: 5m}
      - alertname: PuzzlewaveRedisDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: {job: p, instance: a, severity: warning}
            exp_annotations:
              summary: a cannot use Redis
              description: Answers are still right, but each replica computes its own.

  - name: a daily puzzle fails before the first scrape
    interval: 1m
    input_series:
      - {series: 'puzzlewave_dailies_failing{job="p", instance="a"}', values: 3 3 0}
    alert_rule_test:
      - alertname: PuzzlewaveDailyFailing
        eval_time: 0m
        exp_alerts:
          - exp_labels: {job: p, instance: a, severity: critical}
            exp_annotations:
              summary: a cannot prepare a daily puzzle
              description: The log names the channel and date. Mend its job or swap the day before it begins.
      - {alertname: PuzzlewaveDailyFailing, eval_time: 2m}
