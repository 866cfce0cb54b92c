# When a reference to a resource needs no target, and when its link is only a guess.
version: 1

definitions:
  Reference:
    isUnchanged(): self.name@pre <> null and self.name@pre = self.name
    holder(): self.enclosing(Resource)
    hasOtherOfItsKind(): self.holder().nested(Reference)->exists(other | other.kind = self.kind and other.name <> self.name)

    # A release's values name what is in the namespace that it installs into, which need not be its own.
    isInReleaseNamespace(): >-
      self.installedTargets->exists(target | self.holder().nested(Release)->exists(namespace = target.namespace))
    # The repository keeps things of this kind, but none in the namespace that the new reference names.
    isInOtherInstallersNamespace(): self.sameKindInNamespace->isEmpty() and self.sameKindAnywhere->notEmpty()

    isSubject(): self.holder().kind.endsWith('RoleBinding')
    # As Prometheus is, in its own namespace.
    isNewSubjectOfOtherProject(): >-
      self.isSubject() and not self.isUnchanged() and self.namespace <> null
      and self.holder().namespace <> self.namespace and self.accountsInNamespace->isEmpty()
    # A binding still serves its other subjects when one is gone.
    isOneOfSeveralSubjects(): self.isSubject() and self.hasOtherOfItsKind()

    # A StatefulSet's claim template takes the place of a volume of its name.
    isHiddenByClaimTemplate(): >-
      let own = self.enclosing(Volume) in
      own <> null and own.enclosing(Pod).nested(Volume)->exists(other | other <> own and other.name = own.name)
    # Its unit has a claim named like ${APP}-data.
    mayNameComputedClaim(): self.claims->isEmpty() and self.unnamedNeighbours->notEmpty()
    # A Job with two claims may have copied one to the other, and must not do so again to a newer one.
    isOneOfJobsClaims(): self.holder().kind = 'Job' and self.hasOtherOfItsKind()
    # A volume that is made by hand and its claim need only agree on a class.
    onlyPairsVolumeAndClaim(): >-
      self.kind = 'StorageClass' and self.holder() <> null
      and (self.holder().kind = 'PersistentVolume' or self.holder().nested(Reference)->exists(kind = 'PersistentVolume'))
    # A claim that exists can only be given the volume that it has.
    pinsExistingClaim(): >-
      self.kind = 'PersistentVolume' and self.name@pre = null and self.holder().kind@pre = 'PersistentVolumeClaim'

    takesBackendFromAnnotation(): self.nested(BackendPort)->exists(port | port.name <> null and port.name = 'use-annotation')
    # A Service that had the name of a chart's own may have been renamed to get out of its way.
    mayMakeWayForChart(): >-
      self.services->exists(own | own.name <> self.name and own.name.indexOf(self.name) > 0)
      and self.releases->exists(release | self.name.startsWith(release.name + '-'))
