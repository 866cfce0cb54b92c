# In a file of any format, a key that says which section it points into:
#   sources: {latest: ...}
#   targets: {chart: {sourceid: latest}}
version: 1
placeholders: ['${', '{{']

types:
  SectionedDocument:
    noun: document
    files: '*.{yaml,yml}'
    when: not self.name.matches('.*lock\..*')
    where: self.kind = null and self.jobs = null and self.openapi = null and self.swagger = null
    duplicates: allow
  SectionEntry:
    noun: entry
    in: SectionedDocument
    at: '*s.*'
    where: self.size() = null
    key: [name, section]
    attributes:
      name: {path: $key}
      section: {path: ../$key, fixed: true, case: ignore}
  SectionPointer:
    in: SectionedDocument
    at: ['**.*id', '**.*Id', '**.*ID', '**.*Ref', '**.*_ref']
    where: self.size() > 0
    attributes:
      name: {path: .}
      noun: {path: $key, pattern: '^(?<noun>[A-Za-z]{3,}?)[_-]?(?:id|Id|ID|Ref|ref)$', fixed: true}
      section: {compute: self.noun + 's', fixed: true, case: ignore}

links:
  section-entry:
    from: SectionPointer
    to: SectionEntry
    inferred: true
    match: {name: name, section: section}
    within: SectionedDocument
    units: ignore
    unresolved: {deleted: warning}
    message: there is no "{self.name}" under {self.section}
    reason: A key such as sourceid names an entry of the section that it is called after.
