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
  # One that a patch gives to the Kustomizations that it selects, over their own.
  PatchedVariable:
    noun: variable
    in: Resource
    when: self.group = 'kustomize.toolkit.fluxcd.io' and self.enclosing(Patch) <> null
    at: spec.postBuild.substitute.*
    key: name
    attributes:
      name: {path: $key}
      value: {path: .}
  SubstitutionOff:
    noun: substitution setting
    in: Resource
    at: 'metadata.{annotations,labels}."kustomize.toolkit.fluxcd.io/substitute"'
    where: self = 'disabled'
  # A ConfigMap or a Secret whose keys are variables too.
  SubstitutionSource:
    in: Reference
    when: self.enclosing(Resource).group = 'kustomize.toolkit.fluxcd.io'
    except: ^(?!.*/substituteFrom/)
  # ${NAME}, also with a default or another function. $${NAME} is text.
  VariableUse:
    noun: variable
    in: [Resource, Values]
    at: '**'
    pattern: '\$\$(*SKIP)(*FAIL)|\$\{(?<name>[A-Za-z_]\w*)(?=(?<fallback>:?[=-])?)'
    attributes:
      name: {}
      fallback: {fixed: true}
      anywhere: {path: null}

things:
  - {type: Variable, kind: variable, name: name, minor: true, interface: true,
     valid: {pattern: '^[A-Za-z_]\w*$', expected: 'letters, digits and underscores, and no digit first'}}

definitions:
  File:
    substitutingLayers(): Sequence{self, self.generatorInputs.enclosing(File)}.fluxLayers
  Kustomization:
    # The Flux Kustomization above may give its children settings of its own.
    patches(): let own = self.enclosing(Resource) in Sequence{own.patches, own.aimedPatches}
    patchedVariables(): Sequence{self}->select(own | own.tool = 'flux').patches().nested(PatchedVariable)
    isPatchedToSet(wanted): self.patchedVariables()->exists(name = wanted)
    ownVariables(): self.nested(Variable)->reject(own | self.isPatchedToSet(own.name))
    sourceReferences(): >-
      Sequence{self}->select(own | own.tool = 'flux')->collect(own | Sequence{own.enclosing(Resource), own.patches()})
      .nested(SubstitutionSource).enclosing(Reference)
    # A Secret's values are left unknown, so that no report shows them.
    settingKeys(): self.sourceReferences().configMaps.nested(DataKey)
  VariableUse:
    layers(): Sequence{self.enclosing(File).substitutingLayers(), self.patchingLayer()}
    # Flux substitutes in its own patches, once they are applied.
    patchingLayer(): Sequence{self.enclosing(Patch).enclosing(Kustomization)}->select(own | own <> null and own.tool = 'flux')
    isSubstituted(): self.enclosing(Resource) = null or self.enclosing(Resource).nested(SubstitutionOff)->isEmpty()
    sourceReferences(): self.layers().sourceReferences()
    sources(): Sequence{self.sourceReferences().configMaps, self.sourceReferences().secrets}
    # A setting that takes a name which is read already was not renamed.
    losesSettingToOtherUse(): >-
      Sequence{self.variables.name, self.patchedVariables.name, self.keys.name}
      ->exists(now | now <> self.name and self.enclosing(File).variableUses->exists(name@pre = now))
    # Nor was one whose value changed too.
    losesSettingToOtherValue(): self.variables->exists(value <> value@pre) or self.patchedVariables->exists(value <> value@pre)
    isSetByPatch(): self.layers()->exists(own | own.isPatchedToSet(self.name))
    isSetInline(): self.isSetByPatch() or self.layers().nested(Variable)->exists(own | own.name = self.name)
    keepsItsDefault(): self.fallback <> null and self.name = self.name@pre
    # A setting that is about to follow this use counts too.
    isSetSomewhere(): self.isSetInline() or self.variables->notEmpty() or self.keys->notEmpty() or self.settings->notEmpty()
    mayBeSetElsewhere(): self.isSetInline() or self.sourceReferences()->notEmpty()

links:
  generator-input: {from: GeneratorFile, path: {attribute: path}, check: false, inverse: generatorInputs}
  flux-layer:
    {from: File, to: Kustomization, agree: {folder: anywhere}, target: self.tool = 'flux' and self.source <> null, guess: never,
     written: true, check: false, as: fluxLayers, many: true}
  unit-variable-use:
    {from: File, to: VariableUse, agree: {folder: anywhere}, guess: never, written: true, check: false, as: variableUses, many: true}
  variable:
    <<: &use
      from: VariableUse
      match: {name: name}
      written: true
      many: true
      thin: self.losesSettingToOtherUse() or self.losesSettingToOtherValue()
      optional: self.keepsItsDefault() or self.isSetSomewhere()
      unresolved: {new: ignore, deleted: warning, redirected: warning}
      message: nothing sets the variable {self.name}
    to: Variable
    when: self.isSubstituted() and not self.isSetByPatch()
    within: self.layers()
    as: variables
    reason: Flux puts an empty text, or the default, in place of a variable that its Kustomization does not set.
  patched-variable:
    <<: *use
    to: PatchedVariable
    when: self.isSubstituted()
    within: self.layers().patches()
    as: patchedVariables
    reason: Flux puts an empty text, or the default, in place of a variable that no patch gives its Kustomization.
  variable-key:
    <<: *use
    to: DataKey
    when: self.isSubstituted() and not self.isSetInline()
    within: self.sources()
    as: keys
    reason: Flux puts an empty text, or the default, in place of a variable that no source under substituteFrom has.
  variable-setting:
    from: Variable
    to: VariableUse
    match: {name: name}
    beneath: true
    guess: never
    as: uses
    inverse: settings
    many: true
    optional: true
    thin: self.uses->exists(use | use.name <> self.name and use.mayBeSetElsewhere())
    message: nothing that this deploys reads the variable {self.name} any more
    reason: A variable that is set under its old name leaves its uses empty, or at their default.
