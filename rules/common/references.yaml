# The rule files that an item of `references` stands for. The loader fills in each <blank>.
version: 1

expansions:
  # `to` is a type, whose key is the attribute <name>.
  to-type: |
    types:
      '<id> source': {where: "self.kind = '<kind>'"}
      '<id>':
        in: '<id> source'
        attributes: {name: {type: <sort>}}
        places:
          - {at: '<field>[]', where: self.size() > 0, paths: {name: .}}
          - {at: ['<field>', '<field>[]'], where: self.name.size() > 0}
    links:
      '<id>':
        from: '<id>'
        to: '<to>'
        match: {name: '<name>'}
        message: the <to> "{self.name}" is not defined
        reason: 'In each <kind>, <field> names a <to>.'

  # `to` is a kind. The pack `kubernetes` replaces this one.
  to-kind: |
    types:
      '<id> source': {where: "self.kind = '<kind>'"}
      '<id>':
        in: '<id> source'
        attributes: {name: {}}
        places:
          - {at: '<field>[]', where: self.size() > 0, paths: {name: .}}
          - {at: ['<field>', '<field>[]'], where: self.name.size() > 0}
      '<id> target':
        key: name
        attributes: {name: {mentions: none}}
        places:
          - {where: "self.kind = '<to>' and self.metadata.name <> null", paths: {name: metadata.name}}
          - {where: "self.kind = '<to>' and self.metadata.name = null"}
    links:
      '<id>':
        from: '<id>'
        to: '<id> target'
        match: {name: name}
        unresolved: {new: warning}
        message: the <to> "{self.name}" is not defined
        reason: 'In each <kind>, <field> names a <to>.'
