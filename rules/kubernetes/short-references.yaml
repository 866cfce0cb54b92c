# The rule file that an item of `references` stands for. The loader fills in each <blank>.
version: 1

expansions:
  # The field becomes one more Reference, so it is judged by this pack's links, with namespaces and overlays.
  to-kind: |
    extend:
      # Documents of the two kinds count even without an apiVersion, or with their name at the top.
      kubernetes::Resource:
        places:
          - where: Set{'<kind>', '<to>'}->includes(self.kind) and self.apiVersion = null and self.metadata.name <> null
          - where: self.kind = '<kind>' and self.metadata.name = null
            paths: {name: name}
          - where: self.kind = '<to>' and self.metadata.name = null and self.name <> null
            paths: {name: name}
      kubernetes::Reference:
        in: kubernetes::Resource
        when: self.kind = '<kind>'
        set: {kind: '<to>'}
        places:
          # `secretName: db`, where `secretNamespace` may stand beside it, as `namespace` does beside `name`.
          - {at: '<field>[]', where: self.size() > 0, paths: {name: ., namespace: '../"<last key>space"'}}
          # `secretRef: {name: db}`
          - at: ['<field>', '<field>[]']
            where: self.name.size() > 0 and (self.kind = null or self.kind = '<to>')
