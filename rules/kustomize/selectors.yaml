# commonLabels, and labels with includeSelectors, reach the selectors of workloads, which are immutable.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  # It stands for the whole kustomization, so that it is there before the first label is.
  SelectorLabels:
    in: Kustomization
    when: self.tool = 'kustomize'

constraints:
  selector-labels:
    context: SelectorLabels
    severity: warning
    # It looks for workloads three kustomizations deep.
    inv: >-
      let layer = self.enclosing(Kustomization) in
      let now = layer.nested(Label)->select(inSelectors <> null and inSelectors)->collect(key + '=' + value),
        before = layer.nested@pre(Label)->select(inSelectors@pre <> null and inSelectors@pre)->collect(key@pre + '=' + value@pre) in
      let changed = Sequence{now->reject(label | before->includes(label)), before->reject(label | now->includes(label))} in
      changed->notEmpty()
      and Sequence{layer.namespace, layer.namePrefix, layer.nameSuffix}->select(x | x <> null)
        ->forAll(x | Sequence{layer.namespace@pre, layer.namePrefix@pre, layer.nameSuffix@pre}->exists(y | y <> null and y = x))
      implies let first = layer.nested(Path).file in let second = first.nested(Path).file in
      Sequence{first, second, second.nested(Path).file}.nested(Selector)
        ->select(s | s.selects = 'own' and s.enclosing(Resource).name@pre <> null)
        ->forAll(s | s.nested(Term)->collect(key + '=' + value)->includesAll(changed))
    message: >-
      these labels reach the selectors of workloads, which cannot be changed once they exist; delete and recreate
      those, or use `labels` without includeSelectors for new labels
    reason: kustomize writes commonLabels into every selector, and the API server refuses a new selector.
