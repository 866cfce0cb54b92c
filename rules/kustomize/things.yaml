# What `knockon unused` may list. rules/kubernetes/things.yaml explains the keys.
version: 1
requires: [kubernetes]

things:
  - type: File
    kind: file
    name: path
    unused:
      # Some tools take their settings in the shape of a resource.
      when: >-
        not self.name.matches('(?i)(.*[._-])?(example|sample|template|tmpl|dist)s?[._-].*')
        and self.nested(Resource)->exists(own | own.generator = null
          and not own.group.matches('backstage\\.io|skaffold|(.*\\.)?kpt\\.dev|kind\\.x-k8s\\.io|k3d\\.io|eksctl\\.io|chainsaw\\..*|cli\\.kyverno\\.io'))
      listed-by: Kustomization
      reason: No kustomization lists these
