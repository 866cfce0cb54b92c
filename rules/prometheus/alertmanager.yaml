# What Alertmanager's routes name.
version: 1
placeholders: ['{{', '${']

types:
  AlertRouter:
    noun: Alertmanager configuration
    duplicates: allow
    where: self.route.receiver <> null and self.sops = null
    attributes:
      # A chart's values are laid over others, which may have the receiver.
      isPartial: {type: boolean, path: null, default: false}
    places:
      - {}
      - {in: AlertRouting, at: spec}
      - {at: ['{data,stringData}."alertmanager.yml"', '{data,stringData}."alertmanager.yaml"'], parse: yaml}
      - {at: [config, alertmanager.config, '*.alertmanager.config', spec.values.config, spec.values.alertmanager.config],
         set: {isPartial: true}}
  AlertReceiver:
    noun: receiver
    in: AlertRouter
    at: receivers[]
    key: name
    attributes:
      name: {}
  AlertInterval:
    noun: time interval
    in: AlertRouter
    at: '{time_intervals,mute_time_intervals,timeIntervals,muteTimeIntervals}[]'
    key: name
    attributes:
      name: {}
  AlertReceiverName:
    noun: receiver
    in: AlertRouter
    at: [route.receiver, 'route.**.routes[].receiver']
    attributes:
      name: {path: .}
  AlertIntervalName:
    noun: time interval
    in: AlertRouter
    at: 'route.**.{mute_time_intervals,active_time_intervals,muteTimeIntervals,activeTimeIntervals}[]'
    attributes:
      name: {path: .}

things:
  - {type: AlertReceiver, kind: receiver, name: name}

definitions:
  AlertRouter:
    mayLack(definitions): self.isPartial or self.nested(AlertReceiver)->isEmpty() or definitions->exists(name = null)

links:
  receiver:
    from: AlertReceiverName
    to: AlertReceiver
    # An empty one stands for the parent's.
    when: self.name <> ''
    match: {name: name}
    within: AlertRouter
    optional: self.enclosing(AlertRouter).mayLack(self.enclosing(AlertRouter).nested(AlertReceiver))
    message: a route sends to the receiver "{self.name}", which is not defined
    reason: Alertmanager refuses a configuration in which a route names a missing receiver.
  time-interval:
    from: AlertIntervalName
    to: AlertInterval
    match: {name: name}
    within: AlertRouter
    optional: self.enclosing(AlertRouter).mayLack(self.enclosing(AlertRouter).nested(AlertInterval))
    message: a route names the time interval "{self.name}", which is not defined
    reason: Alertmanager refuses a configuration in which a route names a missing time interval.
