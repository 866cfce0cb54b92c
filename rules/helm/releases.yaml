# What a release's values repeat of the release itself.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  # Charts give their pods this label, with the release's name.
  InstanceTerm:
    in: Release
    at: spec.values.**.matchLabels."app.kubernetes.io/instance"
    attributes:
      name: {path: .}

links:
  instance-label:
    from: InstanceTerm
    to: Release
    match: {name: name}
    within: Release
    # It may as well select the pods of another release.
    optional: true
    message: this selects the pods of the release "{self.name}", which has another name now
    reason: An affinity or a spread whose selector matches no pod stops applying.
