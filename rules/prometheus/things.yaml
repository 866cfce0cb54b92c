# What people call the things of this pack, as in `knockon refs alert/DiskFull`.
version: 1

things:
  - {type: AlertingRule, kind: alert, name: name}
  - {type: RecordingRule, kind: record, name: name}
  - {type: AlertGroup, kind: group, name: name, minor: true}
