# The Prometheus operator's scrape settings.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  ScrapeTiming:
    in: Resource
    attributes:
      # Prometheus takes no fractions.
      interval: {type: duration, pattern: &whole '^(?:\d+(?:ms|[smhdw]))+$'}
      timeout: {path: scrapeTimeout, type: duration, pattern: *whole, min: 1ms}
    where: self.scrapeTimeout <> null
    places:
      - {when: self.kind = 'ServiceMonitor', at: 'spec.endpoints[]'}
      - {when: self.kind = 'PodMonitor', at: 'spec.podMetricsEndpoints[]'}
      - {when: self.kind = 'Probe' and self.group = 'monitoring.coreos.com', at: spec}
      - when: "Set{'ScrapeConfig', 'Prometheus', 'PrometheusAgent'}->includes(self.kind) and self.group = 'monitoring.coreos.com'"
        at: spec
        paths: {interval: scrapeInterval}

constraints:
  scrape-timeout:
    context: ScrapeTiming
    inv: self.timeout <= self.interval
    leaders: [self.interval]
    followers: [self.timeout]
    message: >-
      {self.enclosing(Resource).kind} "{self.enclosing(Resource).name}" has a scrapeTimeout of {self.timeout}, longer than
      its interval of {self.interval}
    reason: The operator rejects a monitor whose timeout is longer than its interval, and nothing is scraped.
