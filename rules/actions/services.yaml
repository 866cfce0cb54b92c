# A job's service containers.
version: 1

types:
  JobService:
    noun: service
    in: Job
    at: services.*
    key: id
    attributes:
      id: {path: $key}
      image: {}
  # Only from a container does a service answer to its name.
  ContainerJob: {noun: job, in: Job, where: self.container <> null}
  JobServiceName:
    noun: service
    attributes:
      id: {path: null}
    places:
      - {in: Expression, pattern: '(?<![\w.-])job\.services\.(?<id>[\w-]+)'}
      - {in: ContainerJob, at: [env.*, container.env.*, 'steps[].env.*', 'steps[].run'],
         pattern: '://(?:[^\s/@]*@)?+(?<id>[a-zA-Z][\w-]*+)(?=$|[/\s"'']|:[\d$])'}
      - {in: ContainerJob, at: [env.*HOST, container.env.*HOST, 'steps[].env.*HOST'], pattern: '^(?<id>[a-zA-Z][\w-]*+)(?=$|:\d)'}

links:
  service:
    from: JobServiceName
    to: JobService
    match: {id: id}
    within: Job
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: job "{self.enclosing(Job).id}" has no service "{self.id}"
    reason: A service's id is its host name, and its key in job.services.
