# A claim that goes from one Flux Kustomization to another.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  Pruning:
    in: Kustomization
    when: self.tool = 'flux'
    where: self.prune = true
  # Flux leaves an object with this mark alone.
  PruningOff:
    in: Resource
    at: 'metadata.{annotations,labels}."kustomize.toolkit.fluxcd.io/prune"'
    where: self = 'disabled'
  PrunableClaim:
    noun: PersistentVolumeClaim
    in: Resource
    when: self.kind = 'PersistentVolumeClaim'
    at: spec
    attributes:
      name: {path: null, fallback: Resource.name}
      anywhere: {path: null}

definitions:
  PrunableClaim:
    # Those that are still there, still prune, and no longer deploy it.
    formerOwners(): >-
      self.enclosing(File).fluxLayers@pre
      ->select(layer | layer.nested(Pruning)->notEmpty() and not layer.claims->exists(name = null or name = self.name))
    isProtected(): self.enclosing(Resource).nested@pre(PruningOff)->notEmpty()

links:
  layer-claim:
    {from: Kustomization, to: PrunableClaim, agree: {anywhere: anywhere}, beneath: true, guess: never, check: false, as: claims,
     many: true}

constraints:
  claim-changes-owner:
    context: PrunableClaim
    severity: warning
    inv: self.name = self.name@pre and self.enclosing(File).fluxLayers->notEmpty() and not self.isProtected() implies self.formerOwners()->isEmpty()
    message: >-
      the claim "{self.name}" leaves the Kustomization "{self.formerOwners().enclosing(Resource).name}", which may prune it
      before the other one takes it over; deploy `prune: false` on that first
    reason: Flux deletes what a pruning Kustomization no longer builds, unless another has applied it in the meantime.
