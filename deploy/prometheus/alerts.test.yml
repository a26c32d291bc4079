# promtool test rules deploy/prometheus/alerts.test.yml
# A series has one value a minute. Each alert is shown quiet on a near miss, and then firing.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: one publisher with a fresh plan is enough
    interval: 1m
    input_series:
      - { series: 'railops_plan_age_seconds{job="railops", instance="a"}', values: 30x10 90+60x10 }
      - { series: 'railops_plan_age_seconds{job="railops", instance="b"}', values: 0+60x21 }
    alert_rule_test:
      - { alertname: PlanStale, eval_time: 12m, exp_alerts: [] }
      - alertname: PlanStale
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No new plan has come for over three minutes. }

  - name: the first plan may take a while, but must not go missing
    interval: 1m
    input_series:
      - { series: 'railops_plan_age_seconds{job="railops"}', values: _x4 30x6 stale }
    alert_rule_test:
      - { alertname: PlanMissing, eval_time: 3m, exp_alerts: [] }
      - { alertname: PlanMissing, eval_time: 10m, exp_alerts: [] }
      - alertname: PlanMissing
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: critical, job: railops }
            exp_annotations: { summary: No publisher has a plan. }

  - name: a train that is soon freed raises nothing
    interval: 1m
    input_series:
      - { series: 'railops_plan_stranded_trains{job="railops"}', values: 1x3 0x6 2x10 }
    alert_rule_test:
      - { alertname: TrainsStranded, eval_time: 3m, exp_alerts: [] }
      - { alertname: TrainsStranded, eval_time: 10m, exp_alerts: [] }
      - alertname: TrainsStranded
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: The plan has stranded trains. }

  - name: a gap that the next step fills raises nothing
    interval: 1m
    input_series:
      - { series: 'railops_plan_crew_gaps{job="railops"}', values: 1 0x5 2x4 0x10 }
      - { series: 'railops_plan_crews_unchecked{job="railops"}', values: 0x14 1x6 }
    alert_rule_test:
      - { alertname: CrewsLacking, eval_time: 3m, exp_alerts: [] }
      - alertname: CrewsLacking
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "The plan runs trains that have no crew, or whose crews are not checked." }
      - { alertname: CrewsLacking, eval_time: 14m, exp_alerts: [] }
      - alertname: CrewsLacking
        eval_time: 19m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "The plan runs trains that have no crew, or whose crews are not checked." }

  - name: a feed that reconnects raises nothing, and one that stays away does
    interval: 1m
    input_series:
      - { series: 'railops_feeds{job="railops", link="connected"}', values: 1x4 0 1x4 0x10 }
      - { series: 'railops_feeds{job="railops", link="down"}', values: 0x4 1 0x4 1x10 }
      - { series: 'railops_feed_silence_seconds{job="railops"}', values: 5x10 60+60x10 }
    alert_rule_test:
      - { alertname: FeedDown, eval_time: 5m, exp_alerts: [] }
      - alertname: FeedDown
        eval_time: 13m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: A feed is down. }
      - { alertname: FeedsSilent, eval_time: 15m, exp_alerts: [] }
      - alertname: FeedsSilent
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No feed has been heard for over five minutes. }

  - name: a feed that matches nothing for a moment raises nothing, and one that goes on does
    interval: 1m
    input_series:
      - { series: 'railops_feeds_mismatched{job="railops"}', values: 0x4 1 0x4 1x10 }
    alert_rule_test:
      - { alertname: FeedUnmatched, eval_time: 5m, exp_alerts: [] }
      - alertname: FeedUnmatched
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: A feed matches next to nothing. }

  - name: reports that are 80 s late, and then 120 s
    interval: 1m
    input_series:
      - { series: 'railops_report_lag_seconds_count{job="railops"}', values: 0+10x40 }
      - { series: 'railops_report_lag_seconds_sum{job="railops"}', values: 0+800x20 17200+1200x19 }
    alert_rule_test:
      - { alertname: ReportsLate, eval_time: 20m, exp_alerts: [] }
      - alertname: ReportsLate
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: Reports come over 90 s after their movements. }

  - name: one burst of bad messages raises nothing, and a stream of them does
    interval: 1m
    input_series:
      - { series: 'railops_messages_rejected_total{job="railops", source="bus"}', values: 0x10 50x20 }
      - { series: 'railops_messages_rejected_total{job="railops", source="feed"}', values: 0x15 5+5x15 }
    alert_rule_test:
      - { alertname: MessagesRejected, eval_time: 14m, exp_alerts: [] }
      - alertname: MessagesRejected
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: warning, source: feed }
            exp_annotations: { summary: Messages keep being rejected (feed). }

  - name: the lead changes hands, and is then dropped
    interval: 1m
    input_series:
      - { series: 'railops_leader{job="railops", instance="a"}', values: 1x4 0x15 }
      - { series: 'railops_leader{job="railops", instance="b"}', values: 0x5 1x4 0x9 }
    alert_rule_test:
      - { alertname: NoLeader, eval_time: 5m, exp_alerts: [] }
      - { alertname: NoLeader, eval_time: 10m, exp_alerts: [] }
      - alertname: NoLeader
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No partitioner leads. }

  - name: overtaken steps and one failure raise nothing
    interval: 1m
    input_series:
      - { series: 'railops_steps_total{job="railops", outcome="overtaken"}', values: 0+2x30 }
      - { series: 'railops_steps_total{job="railops", outcome="failed"}', values: 0x10 1x9 2+1x9 }
    alert_rule_test:
      - { alertname: StepsFailing, eval_time: 15m, exp_alerts: [] }
      - alertname: StepsFailing
        eval_time: 24m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: Steps keep failing. }

  - name: steps of 40 s, and then of 55 s
    interval: 1m
    input_series:
      - { series: 'railops_step_duration_seconds_count{job="railops"}', values: 0+1x40 }
      - { series: 'railops_step_duration_seconds_sum{job="railops"}', values: 0+40x20 855+55x19 }
    alert_rule_test:
      - { alertname: StepsSlow, eval_time: 20m, exp_alerts: [] }
      - alertname: StepsSlow
        eval_time: 35m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: Steps take over 45 s. }

  - name: a tenth of the jobs are lost, and then half of one level's
    interval: 1m
    input_series:
      - { series: 'railops_jobs_total{job="railops", level="macro"}', values: 0+10x40 }
      - { series: 'railops_jobs_total{job="railops", level="meso"}', values: 0+10x40 }
      - { series: 'railops_jobs_lost_total{job="railops", level="macro"}', values: 0+1x40 }
      - { series: 'railops_jobs_lost_total{job="railops", level="meso"}', values: 0+1x20 25+5x19 }
    alert_rule_test:
      - { alertname: JobsLost, eval_time: 20m, exp_alerts: [] }
      - alertname: JobsLost
        eval_time: 35m
        exp_alerts:
          - exp_labels: { severity: warning, level: meso }
            exp_annotations: { summary: Over a fifth of the meso jobs get no answer in time. }

  - name: jobs wait 4 s, and then 8 s
    interval: 1m
    input_series:
      - { series: 'railops_job_wait_seconds_count{job="railops", level="macro"}', values: 0+10x40 }
      - { series: 'railops_job_wait_seconds_sum{job="railops", level="macro"}', values: 0+40x20 880+80x19 }
    alert_rule_test:
      - { alertname: JobsWaiting, eval_time: 20m, exp_alerts: [] }
      - alertname: JobsWaiting
        eval_time: 40m
        exp_alerts:
          - exp_labels: { severity: warning, level: macro }
            exp_annotations: { summary: Jobs wait over 5 s for a macro worker. }

  - name: one worker of two may go, but not the tracker or the only room
    interval: 1m
    input_series:
      - { series: 'up{job="railops", service="tracker"}', values: 1x10 0 stale }
      - { series: 'up{job="railops", service="predictor"}', values: 1x20 }
      - { series: 'up{job="railops", service="partitioner"}', values: 1x20 }
      - { series: 'up{job="railops", service="macro-worker", instance="a"}', values: 1x20 }
      - { series: 'up{job="railops", service="macro-worker", instance="b"}', values: 0x20 }
      - { series: 'up{job="railops", service="meso-worker"}', values: 1x20 }
      - { series: 'up{job="railops", service="publisher"}', values: 1x20 }
      - { series: 'up{job="railops", service="gateway"}', values: 1x20 }
      - { series: 'up{job="railops", service="room"}', values: 1x10 0x9 }
    alert_rule_test:
      - { alertname: ServiceDown, eval_time: 12m, exp_alerts: [] }
      - alertname: ServiceDown
        eval_time: 13m
        exp_alerts:
          - exp_labels: { severity: critical, job: railops, service: tracker }
            exp_annotations: { summary: No tracker answers. }
          - exp_labels: { severity: critical, job: railops, service: room }
            exp_annotations: { summary: No room answers. }

  - name: the bus is back at once, and the store is not
    interval: 1m
    input_series:
      - { series: 'railops_dependency_up{job="railops", service="tracker", dependency="bus"}', values: 1x4 0 1x14 }
      - { series: 'railops_dependency_up{job="railops", service="tracker", dependency="store"}', values: 1x10 0x9 }
      - { series: 'railops_dependency_up{job="railops", service="room", dependency="store"}', values: 1x20 }
    alert_rule_test:
      - { alertname: DependencyDown, eval_time: 5m, exp_alerts: [] }
      - alertname: DependencyDown
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: critical, dependency: store }
            exp_annotations: { summary: A service cannot reach the store. }

  - name: memory that stays high
    interval: 1m
    input_series:
      - { series: 'dotnet_process_memory_working_set_bytes{job="railops", service="room"}', values: 1600000000x20 1700000000x20 }
    alert_rule_test:
      - { alertname: MemoryHigh, eval_time: 30m, exp_alerts: [] }
      - alertname: MemoryHigh
        eval_time: 37m
        exp_alerts:
          - exp_labels: { severity: warning, service: room }
            exp_annotations: { summary: "A room uses over 1,600 MiB." }

  - name: a few logins raise nothing, and a client that keeps trying does
    interval: 1m
    input_series:
      - { series: 'railops_requests_refused_total{job="railops", service="room", reason="unauthenticated"}', values: 0+5x30 }
      - { series: 'railops_requests_refused_total{job="railops", service="tracker", reason="forbidden"}', values: 0x15 60+60x14 }
    alert_rule_test:
      - { alertname: RequestsRefused, eval_time: 15m, exp_alerts: [] }
      - alertname: RequestsRefused
        eval_time: 25m
        exp_alerts:
          - exp_labels: { severity: warning, service: tracker, reason: forbidden }
            exp_annotations: { summary: The tracker keeps refusing requests (forbidden). }
