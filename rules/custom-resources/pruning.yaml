# Flux and Argo CD delete what a Kustomization or an Application deployed when that goes, and a rename makes it go.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  FluxPruning:
    noun: prune setting
    in: Resource
    when: self.group = 'kustomize.toolkit.fluxcd.io'
    at: spec
    attributes:
      name: {path: null, fallback: Resource.name, deployed: true}
      namespace: {path: null, fallback: Resource.namespace, deployed: true}
      prune: {type: boolean, default: false}
      suspend: {type: boolean, default: false}
      deletionPolicy: {default: MirrorPrune}
      deletes:
        type: boolean
        compute: not suspend and deletionPolicy <> 'Orphan' and (prune or deletionPolicy <> 'MirrorPrune')
  CascadingApplication:
    in: Resource
    when: self.kind = 'Application' and self.group = 'argoproj.io'
    where: self.metadata.finalizers->exists(own | own.startsWith('resources-finalizer.argocd.argoproj.io'))
    attributes:
      name: {path: null, fallback: Resource.name, deployed: true}

constraints:
  kustomization-renamed:
    context: FluxPruning
    severity: warning
    inv: self.deletes@pre implies self.name = self.name@pre and self.namespace = self.namespace@pre
    message: >-
      Flux prunes all that the Kustomization "{self.enclosing(Resource).name@pre}" deployed, claims included, when its
      name or namespace changes; deploy `prune: false` on it first
    reason: To Flux, a Kustomization under another name is a new one, and the old one is deleted with its objects.
  application-renamed:
    context: CascadingApplication
    severity: warning
    inv: self.name = self.name@pre
    message: >-
      Argo CD deletes all that the Application "{self.enclosing(Resource).name@pre}" deployed when that is pruned under its old
      name; deploy it without its finalizer first
    reason: To Argo CD, an Application under another name is a new one, and the finalizer deletes the old one's objects.
