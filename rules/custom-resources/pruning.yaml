# Flux deletes what a pruning Kustomization deployed when that Kustomization goes, and a rename makes it go.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  FluxPruning:
    in: Resource
    when: self.group = 'kustomize.toolkit.fluxcd.io'
    at: spec
    attributes:
      prune: {type: boolean, default: false}
      suspend: {type: boolean, default: false}
      deletionPolicy: {default: MirrorPrune}
      deletes:
        type: boolean
        compute: not suspend and deletionPolicy <> 'Orphan' and (prune or deletionPolicy <> 'MirrorPrune')

constraints:
  kustomization-renamed:
    context: FluxPruning
    severity: warning
    inv: >-
      let object = self.enclosing(Resource) in
      self.deletes@pre implies object.name = object.name@pre and object.namespace = object.namespace@pre
    message: >-
      Flux prunes all that the Kustomization "{self.enclosing(Resource).name@pre}" deployed, claims included, when its
      name or namespace changes; deploy `prune: false` on it first
    reason: To Flux, a Kustomization under another name is a new one, and the old one is deleted with its objects.
