# What reports mask, beside a Secret's values and the password in a URL.
version: 1

types:
  # In text of any kind, a key that says that its value is a secret. What is only filled in later is none.
  #   ?user=u&password=...     API_TOKEN=...     "clientSecret": "..."     Authorization: Bearer ...
  NamedSecret:
    mark: sensitive
    at: '**'
    places:
      - pattern: >-
          (?xi) (?: pass(?:word|wd|phrase) | [_.;-](?:pass|pwd?) | token | (?:api|access|private|secret|license|encryption)[_-]?key
                  | (?:client|app|api|jwt|hmac|cookie|session|webhook)[_-]?secret(?-i:(?<!Secret)|(?<=clientSecret)) | (?-i:SECRET) )
          \\?["']? (?: \ *=\ * | :\ + | (?<=["']): | (?<=-password|-token)\ + ) \\?(["']?)
          (?! [$<!*&|>{\[(%=-] | ENC\[ | (?:true|false|null|none|read|write|inherit)\b )
          \K (?: (?<=")[^"\r\n]+ | (?<=')[^'\r\n]+ | [^\s"',}] [^\s"&;]* )
      - pattern: '(?i)\b(?:Bearer|Authorization: Basic) +\K[\w.~+/=-]{8,}'
      - pattern: '--from-literal[= ]["'']?[\w.-]+=\K(?:"[^"\r\n]*"|''[^''\r\n]*''|[^\s$]\S*)'
      - pattern: '\bcurl\b.* (?:-u|--user) +["'']?[^\s:]+:\K[^\s$"'']+'
      # A Secret in a script, a README or a file that does not parse.
      - syntax: text
        pattern: >-
          (?xm) (?| ^(\ *) kind:\ Secret\s*\n (?:(?!---|```).*\n){0,40}? \1 data: | ^(\ *) stringData: )
          \K .*\n (?: \1\ .*\n? )*

  # env: [{name: DB_PASSWORD, value: ...}]
  SecretVariable:
    mark: context
    at: '**'
    where: >-
      self.name.matches('(?i).*(pass(word|wd|phrase)|_pass|token|(api|access|private|secret)_?key|client_?secret)')
      and not self.value.matches('(?s).*(\\$[({]|\\{\\{).*')
  SecretVariableValue: {mark: sensitive, in: SecretVariable, at: value}

  GeneratedSecretValue: {mark: sensitive, at: '**.secretGenerator[].literals[]', pattern: '(?s)^[^=]*=\K.+'}

  # A patch that is written in a string. A patch with a target may leave out its kind.
  PatchEntry: {mark: context, at: '**.{patches,patchesStrategicMerge,patchesJson6902}[]', where: "self.target.kind = null"}
  SecretPatchEntry: {mark: context, at: '**.{patches,patchesJson6902}[]', where: "self.target.kind = 'Secret'"}
  SecretPatch:
    mark: context
    places:
      - {in: PatchEntry, at: [., patch], parse: yaml, where: "self.kind = 'Secret'"}
      - {in: SecretPatchEntry, at: patch, parse: yaml}
  Operations:
    mark: context
    places:
      - {}
      - {in: PatchEntry, at: patch, parse: yaml}
      - {in: SecretPatchEntry, at: patch}
      - {in: SecretPatch}
  SecretOperation: {mark: context, in: Operations, at: '[]', where: "self.path.matches('/(data|stringData)(/.*)?')"}
  PatchedSecretValue:
    mark: sensitive
    places:
      - {in: SecretPatch, at: '{data,stringData}.*'}
      - {in: SecretOperation, at: value}
