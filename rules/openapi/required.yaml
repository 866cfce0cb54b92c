# The keywords of a schema that name its properties.
version: 1
placeholders: ['{{', '${']

types:
  SchemaDocument:
    noun: schema
    duplicates: allow
    where: self.apiVersion = null and (self.namesDialect() or self.hasSchemaKeyword() or self.hasSchemaSection())

  PropertySet:
    noun: list of properties
    in: [SchemaDocument, Entry]
    at: '**.properties'
    duplicates: allow
    except: '(?<!/properties)/(?:example|examples|const|enum)/'

  # The schema has other parts, which may describe a property for it.
  PropertyBase:
    noun: schema
    in: PropertySet
    at: ['../{allOf,oneOf,anyOf,$ref}', '../../../{allOf,oneOf,anyOf}']

  PropertyName:
    noun: property
    in: PropertySet
    key: name
    attributes:
      name: {path: ., mentions: none}
      isRequired: {type: boolean, path: null, default: false}
    places:
      - {at: '../required[]', set: {isRequired: true}}
      - {at: ../discriminator.propertyName}

definitions:
  raw:
    namesDialect(): self.openapi <> null or self.swagger <> null or self._'$schema' <> null
    hasSchemaKeyword(): self.properties <> null or self.allOf <> null or self.components <> null or self.content <> null

links:
  required:
    from: PropertyName
    to: PropertySet
    within: PropertySet
    pointer: {attribute: name, syntax: key}
    units: ignore
    optional: self.enclosing(PropertySet).nested(PropertyBase)->notEmpty()
    # A schema may require what it does not describe.
    unresolved: {new: ignore, deleted: warning, redirected: ignore}
    message: the schema has no property "{self.name}" any more
    reason: A schema that still requires a property's old name rejects everything that uses the new one.

constraints:
  required-once:
    context: PropertySet
    inv: self.nested(PropertyName)->select(isRequired)->isUnique(name)
    message: this schema requires a property twice
    reason: The names under `required` must be unique, or the schema is invalid.
