# When an application is renamed, so are the labels that it gives. Selectors are references, and follow those.
version: 1

types:
  LabelValue:
    mark: label
    places:
      - {at: ['**.{metadata,commonMetadata}.labels.*', '**.{commonLabels,podLabels}.*', '**.pod.labels.*']}
      - {files: ['kustomization.{yaml,yml}', Kustomization], at: ['labels[].pairs.*', '**.{options,generatorOptions}.labels.*']}
