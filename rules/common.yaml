# What holds for YAML of any kind. This pack is always on.
version: 1

readers:
  - {files: '*.{[yY][aA][mM][lL],[yY][mM][lL],[jJ][sS][oO][nN]}', syntax: yaml}

# The setting `include` takes files out of these lists. A leading slash means a path from the top, and a star
# any start or end. Case does not count.
folders:
  # What is put away is no longer deployed.
  archived: [/archive, /archives, /archived, /deprecated, /obsolete, /attic, /graveyard, /kubernetes/archive, /k8s/archive,
             /cluster/archive, .archive, .archives, .archived, _archive, _archives, _archived, .attic, _attic, .graveyard,
             _graveyard, _icebox, .trash, _trash, .disabled, _disabled, .old, _old, '_legacy*', '_deprecated*', '*.bak', '*.old', '*.disabled']
  # Further down, such a name may be an application's. What moves there and is not deployed only gives warnings.
  parking: [archive, archives, archived, backup, backups, deprecated, disabled, legacy, obsolete, old, retired, unused,
            graveyard, trash, inactive, parked, decommissioned, tmpl, _unused, _retired, _inactive, _backup,
            '*-old', '*_old', '*_backup', '*-archive', '*-archived', '*-deprecated', '*-disabled']
  # Test data is often broken on purpose, and vendored code is mended upstream.
  quiet: [testdata, test-data, test_data, test-files, test_files, fixtures, __fixtures__, test-fixtures, test_fixtures, __snapshots__, golden,
          canondata, vendor, _vendor, vendored, third_party, third-party, thirdparty, 3rdparty, node_modules, bower_components,
          site-packages, .terraform]
  # What an example names is often left to its reader, and a test starts afresh. Further down, test/ may be an environment.
  samples: [docs, doc, example, examples, sample, samples, scratch, snippets, tutorial, tutorials, tests,
            /test, e2e, 'e2e-test*', '*-tests']
  # Among those, these describe what a cluster or a tool should give, often only in part.
  expectations: ['[0-9]*-{assert,errors}*.{yaml,yml}', '{assert,errors}.{yaml,yml}', 'assert-*.{yaml,yml}', '*-assert.{yaml,yml}',
                 '*.expected.{yaml,yml}', '**/{assertions,compare,expected}/**']

templates:
  # Go, Jinja and ERB templates that do not parse, or that parse by accident, as `name: {{ x }}` does.
  - {pattern: '(?<!\$)\{\{|\{%|<%', unparsed: true}
  # For envsubst, where braces are syntax: {"port": ${PORT}} and [db.${DOMAIN}]
  - {pattern: '(?:":|[\[{,])[\w.:/ -]{0,80}+\$\{\w', unparsed: true}
  # A scaffold's token on a line of its own: <ISSUER_ANNOTATION>
  - {pattern: '(?m)^\s*<[A-Z][A-Z0-9_]+>\s*$', unparsed: true}
  # A scaffold whose resource has a token for a name: APP_NAME
  - {files: '**/*{template,scaffold,skeleton}*/**', pattern: '(?m)^metadata:\r?\n +name: (?:&\w+ )?["'']?[\w-]*[A-Z]{3}'}
  # A Helm chart's templates, even those that are valid YAML.
  - {files: '**/templates/**', pattern: '(?<!\$)\{\{-?\s*(?:[.$]|(?:include|template|if|with|range|tpl|toYaml|define)\b)'}

# These may make any resource whose name and kind they spell out.
programs: ['*.{jsonnet,libsonnet,cue,nix,tf,tftpl,j2,jinja,jinja2,tmpl,tpl,gotmpl,templ,template,erb,hbs,mustache,envsubst,in}']

types:
  UrlPassword:
    mark: sensitive
    at: '**'
    # The user may be an e-mail address, and the password may hold a slash. http://cart:80/@me has neither.
    pattern: '(?:http|ws)s?://[^\s/:@]*:\d+/(*SKIP)(*FAIL)|://[^\s/:]*:\K(?:[^\s/]+|(?:(?!://)[^\s"''])+)(?=@)'

  # At any depth, because lists and other resources wrap Secrets. kubectl repeats a Secret in an annotation.
  SecretValue:
    mark: sensitive
    in: SecretResource
    at:
      - '{data,stringData}.*'
      - 'metadata.annotations."kubectl.kubernetes.io/last-applied-configuration"'
  SecretResource:
    mark: context
    places:
      - {at: '**', where: self.kind = 'Secret'}
      # The API leaves the kind out of a list's items.
      - {in: SecretList, at: 'items[]'}
  SecretList:
    mark: context
    where: self.kind = 'SecretList'

  # SOPS's checksum covers the plain values too. A SealedSecret is encrypted for its name and namespace, unless its
  # scope is wider.
  Sealed:
    mark: sealed
    places:
      - where: self.sops.mac <> null and (self.sops.mac_only_encrypted = null or self.sops.mac_only_encrypted = false)
      - {syntax: text, where: "self->exists(line | line.startsWith('sops_mac='))"}
      - {in: SealedSecret, when: not self.isClusterWide, at: metadata.namespace}
      - {in: SealedSecret, when: not self.isClusterWide and not self.isNamespaceWide, at: metadata.name}
  SealedSecret:
    mark: context
    where: self.kind = 'SealedSecret'
    attributes:
      isClusterWide: {type: boolean, path: 'metadata.annotations."sealedsecrets.bitnami.com/cluster-wide"', default: false}
      isNamespaceWide: {type: boolean, path: 'metadata.annotations."sealedsecrets.bitnami.com/namespace-wide"', default: false}
