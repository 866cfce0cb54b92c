# Many charts render their values as templates, so `{{ .Release.Name }}-login` names a Secret after the release.
version: 1
requires: [kubernetes]
placeholders: []

types:
  # One use of the release's name, with the value that it stands for.
  ReleaseVariable:
    in: Release
    at: spec.values.**
    pattern: '\{\{-?\s*\.Release\.Name\s*-?\}\}'
    attributes:
      name: {path: null, default: Name, fixed: true}
      value: {path: null, compute: self.enclosing(Release).prefixedName, fallback: Release.name}

extend:
  Release:
    attributes:
      givenName: {path: spec.releaseName, mentions: none}
      givenNamespace: {path: spec.targetNamespace, mentions: none}
      # Flux puts the target namespace before the name, unless the release has one of its own.
      prefixedName: {compute: "if self.givenName = null then self.givenNamespace + '-' + self.name else self.givenName endif"}
