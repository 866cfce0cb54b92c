version: 1
requires: [kubernetes]

definitions:
  Kustomization:
    isUnusedBase(): >-
      let own = self.enclosing(File) in
      own.folder.matches('(.*/)?bases?(/.*)?') and own.kustomizePaths->isEmpty() and own.syncLayers->isEmpty()

provided:
  # Whoever takes up a base that no overlay uses gives it a namespace.
  - {by: Kustomization, when: self.isUnusedBase(), place: near, names: 'Namespace/*'}
