# The variables that a Flux Kustomization substitutes in what it builds.
version: 1
requires: [kubernetes]
placeholders: []

types:
  Variable:
    in: Kustomization
    when: self.tool = 'flux'
    at: postBuild.substitute.*
    key: name
    attributes:
      name: {path: $key}
      value: {path: .}
  SubstitutionOff:
    in: Resource
    at: 'metadata.{annotations,labels}."kustomize.toolkit.fluxcd.io/substitute"'
    where: self = 'disabled'
