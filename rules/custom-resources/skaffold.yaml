# The images that Skaffold builds, and puts into the containers that have their names.
version: 1
requires: [kubernetes]
placeholders: ['${', '{{']

types:
  SkaffoldConfig:
    noun: Skaffold configuration
    files: 'skaffold*.{yaml,yml}'
    where: self.apiVersion.startsWith('skaffold/')
  BuiltImage:
    noun: image
    in: SkaffoldConfig
    at: build.artifacts[]
    key: image
    attributes:
      image: {mentions: none}
  SkaffoldManifests:
    noun: manifests
    in: SkaffoldConfig
    at: ['**.kubectl.manifests[]', '**.rawYaml[]', '**.kustomize.paths[]']
    attributes:
      path: {path: ., fixed: true}
      # From the repository's root, and as far as its first wildcard.
      start:
        fixed: true
        compute: (self.enclosing(File).folder + '/' + self.path).replaceAll('(?<![^/])\./|\*.*', '')

definitions:
  Container:
    isDeployedBySkaffold(): >-
      self.builtImages.enclosing(File).nested(SkaffoldManifests)->exists(own | self.enclosing(File).path.startsWith(own.start))

links:
  built-image:
    from: Container
    to: BuiltImage
    match: {image: image}
    units: ignore
    guess: above
    as: builtImages
    many: true
    optional: true
    thin: not self.isDeployedBySkaffold()
    message: Skaffold no longer builds the image "{self.image}"
    reason: Skaffold puts what it built only into containers that have the name of an artifact.
