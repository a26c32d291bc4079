# docs/reference/alerts.md says what to do about each.
groups:
  - name: railops-plans
    rules:
      - alert: PlanStale
        expr: min(railops_plan_age_seconds{job="railops"}) > 180
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No new plan has come for over three minutes.

      - alert: PlanMissing
        expr: absent(railops_plan_age_seconds{job="railops"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No publisher has a plan.

      - alert: TrainsStranded
        expr: max(railops_plan_stranded_trains{job="railops"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The plan has stranded trains.

      - alert: CrewsLacking
        expr: max(railops_plan_crew_gaps{job="railops"}) > 0 or max(railops_plan_crews_unchecked{job="railops"}) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: The plan runs trains that have no crew, or whose crews are not checked.

  - name: railops-feeds
    rules:
      - alert: FeedsSilent
        expr: min(railops_feed_silence_seconds{job="railops"}) > 300
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No feed has been heard for over five minutes.

      - alert: FeedDown
        expr: max(railops_feeds{job="railops", link="down"}) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: A feed is down.

      - alert: FeedUnmatched
        expr: max(railops_feeds_mismatched{job="railops"}) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: A feed matches next to nothing.

      - alert: ReportsLate
        expr: |
          sum(rate(railops_report_lag_seconds_sum{job="railops"}[5m]))
            / sum(rate(railops_report_lag_seconds_count{job="railops"}[5m])) > 90
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Reports come over 90 s after their movements.

      - alert: MessagesRejected
        expr: sum by (source) (rate(railops_messages_rejected_total{job="railops"}[5m])) * 60 > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Messages keep being rejected ({{ $labels.source }}).

  - name: railops-solver
    rules:
      - alert: NoLeader
        expr: max(railops_leader{job="railops"}) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No partitioner leads.

      - alert: StepsFailing
        expr: sum(increase(railops_steps_total{job="railops", outcome="failed"}[10m])) > 2
        labels: { severity: critical }
        annotations:
          summary: Steps keep failing.

      # Means, here and below, because a quantile is only as exact as its buckets.
      - alert: StepsSlow
        expr: |
          sum(rate(railops_step_duration_seconds_sum{job="railops"}[10m]))
            / sum(rate(railops_step_duration_seconds_count{job="railops"}[10m])) > 45
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Steps take over 45 s.

      - alert: JobsLost
        expr: |
          sum by (level) (rate(railops_jobs_lost_total{job="railops"}[10m]))
            / sum by (level) (rate(railops_jobs_total{job="railops"}[10m])) > 0.2
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Over a fifth of the {{ $labels.level }} jobs get no answer in time.

      - alert: JobsWaiting
        expr: |
          sum by (level) (rate(railops_job_wait_seconds_sum{job="railops"}[10m]))
            / sum by (level) (rate(railops_job_wait_seconds_count{job="railops"}[10m])) > 5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Jobs wait over 5 s for a {{ $labels.level }} worker.

  - name: railops-system
    rules:
      # A stopped container is no longer discovered, so its `up` is absent rather than 0.
      - alert: ServiceDown
        expr: |
          max by (job, service) (up{job="railops"}) == 0
            or absent(up{job="railops", service="tracker"})
            or absent(up{job="railops", service="predictor"})
            or absent(up{job="railops", service="partitioner"})
            or absent(up{job="railops", service="macro-worker"})
            or absent(up{job="railops", service="meso-worker"})
            or absent(up{job="railops", service="publisher"})
            or absent(up{job="railops", service="gateway"})
            or absent(up{job="railops", service="room"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No {{ $labels.service }} answers.

      - alert: DependencyDown
        expr: min by (dependency) (railops_dependency_up{job="railops"}) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: A service cannot reach the {{ $labels.dependency }}.

      - alert: MemoryHigh
        expr: max by (service) (dotnet_process_memory_working_set_bytes{job="railops"}) > 1600 * 1024 * 1024
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: A {{ $labels.service }} uses over 1,600 MiB.

      - alert: RequestsRefused
        expr: sum by (service, reason) (rate(railops_requests_refused_total{job="railops"}[5m])) * 60 > 10
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The {{ $labels.service }} keeps refusing requests ({{ $labels.reason }}).
