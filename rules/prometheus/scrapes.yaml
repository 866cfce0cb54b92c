# A scrape job's name is the label `job` of its series.
version: 1
placeholders: ['{{', '${']

types:
  ScrapeJob:
    duplicates: allow
    places:
      - {at: 'scrape_configs[]', where: self.job_name <> null and not self.setsJobLabel()}
      - {at: 'scrape_configs[].static_configs[].labels.job', paths: {name: .}}
      - {at: 'scrape_configs[].relabel_configs[]', where: self.target_label = 'job' and self.source_labels = null,
         paths: {name: replacement}}
    key: name
    attributes:
      name: {path: job_name, mentions: none}
  ScrapeJobMatcher:
    noun: job label
    attributes:
      name: {path: .}
    places:
      - {in: AlertQuery, pattern: '(?<=[{,\s])job\s*!?=\s*["''](?<name>[^"'']+)(?=["''])'}
      # Each choice of job=~"rack|node".
      - {in: AlertQuery, pattern: '(?:(?<=[{,\s])job\s*[=!]~\s*"|\G(?!\A)\|)(?<name>[\w-]+)(?=[|"])'}
      - {in: AlertTest, at: 'exp_alerts[].exp_labels.job'}

things:
  - {type: ScrapeJob, kind: job, name: name, minor: true}

definitions:
  raw:
    setsJobLabel(): >-
      self.static_configs->exists(config | config.labels.job <> null)
      or self.relabel_configs->exists(step | step.target_label <> null and step.target_label = 'job')
  File:
    # The files that list this one under rule_files, or for a test, those that list the rules which it tests.
    loadingFiles(): Set{self.nested(AlertGroup), self.nested(AlertFile).groups}.loaders.enclosing(File)
    servers(): self.loadingFiles()->select(file | file.nested(ScrapeJob)->notEmpty() or file.nested@pre(ScrapeJob)->notEmpty())

links:
  scrape-job:
    <<: &job
      from: ScrapeJobMatcher
      to: ScrapeJob
      match: {name: name}
      units: ignore
      # Series also come by federation, remote write and service discovery.
      unresolved: {new: ignore, deleted: warning, redirected: ignore}
      message: no scrape job is named "{self.name}" any more
    within: self.enclosing(File).servers()
    reason: A query that selects a job by its old name is empty, so its alert never fires.
  nearby-scrape-job:
    <<: *job
    when: self.enclosing(File).servers()->isEmpty()
    guess: above
    thin: true
    reason: A server often lists its rules by where they are mounted, so those in and below its folder are only likely to be its own.
