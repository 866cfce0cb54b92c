# Links that no format states, and that only the base shows: paths and names in any field.
version: 1

readers:
  - files: [Makefile, GNUmakefile, makefile, '*.mk', justfile, Justfile, Dockerfile, 'Dockerfile.*', '*.Dockerfile',
            '*.dockerfile', Containerfile, '*.sh', '*.bash', '*.zsh']
    syntax: text

types:
  # A word with a slash or a file's ending. It does not start with a slash, and is no part of a URL, a variable or a
  # script's comment. The last choice only saves time: no path starts inside a word.
  PathWord:
    noun: path
    at: '**'
    duplicates: allow
    pattern: &path-word >-
      (?x) (?<!\S) \#+\  [^\n]*+ (*SKIP)(*FAIL)
      | (?: (?<![^\s"'`=(,\[;|&<>!])
             | (?<=/) (?<=workspace\ }}/|WORKSPACE/|WORKSPACE}/|PROJECT_DIR/|PROJECT_DIR}/|ROOT_DIR}}/|ROOT_DIR\ }}/|PWD/|PWD}/|pwd\)/|CURDIR\)/) )
      (?<path> (?:[\w.@+\x{80}-\x{10FFFF}-]++/)++ [\w.@+\x{80}-\x{10FFFF}-]*+ | (?:[\w@+\x{80}-\x{10FFFF}-]*+\.)++ [a-zA-Z][\w-]*+ )
      (?= $ | [\s"'`),\];|&<>\\\#] | :(?!//) | (?<=/)[*$] )
      | \w++ (*SKIP)(*FAIL)
    attributes:
      path: {}
      besideMkdir: {type: boolean, path: null, default: false}
      inPattern: {type: boolean, path: null, default: false}
    places:
      # A glob or a choice of paths, as in a list of labels or of what to ignore.
      - {where: 'self.matches(''\S*[*|]\S*'')', set: {inPattern: true}}
      - {where: "self.indexOf('mkdir ') > 0", set: {besideMkdir: true}}
      - {}
  ScriptPathWord:
    noun: path
    syntax: text
    files: [Makefile, GNUmakefile, makefile, '*.mk', justfile, Justfile, '*[dD]ockerfile*', Containerfile, '*.{sh,bash,zsh}']
    at: '[]'
    where: not self.matches('\s*#.*')
    pattern: *path-word
    attributes:
      path: {}
      inMessage: {type: boolean, path: null, default: false}
    places:
      - {where: 'self.matches(''\s*@?(echo|printf)\s[^>|`(]*'')', set: {inMessage: true}}
      - {}

  # Paths here lie in a container or in another repository, or tell of the past.
  Elsewhere:
    mark: elsewhere
    places:
      - {at: '**.{containers,initContainers,ephemeralContainers,volumeMounts,mountPath,subPath,image,repository,uses}'}
      - {in: Runnable, at: '{command,args,entrypoint,healthcheck,environment,env,working_dir,workingDir}'}
      - {in: OtherSource, at: '{path,paths,directory,directories,file,files,chart,valueFiles,valuesFiles,helm}'}
      - {where: "self.kind = 'ConfigMap' or self.kind = 'Secret' or self.kind = 'CustomResourceDefinition'"}
      - {in: Installed, at: spec.values}
      - files: ['{CHANGELOG,changelog,CHANGES,HISTORY}*', '**/{changelog,changelogs,.changes,.changelog,.chloggen,releasenotes,release-notes}/**',
                '*{-lock,.lock}.{json,yaml}']
      # MkDocs starts these at its docs_dir.
      - {at: nav, files: ['{mkdocs,nav}*.{yaml,yml}']}
      # A tool writes these records, and writes them again.
      - files: ['*{baseline,suppressions,sbom,.cdx,.spdx,.sarif,.snap,-report,_report,-timings,_timings,durations}*.json']
      - {at: '**', where: self.timestamp.size() > 0 or self.created_at.size() > 0 or self.createdAt.size() > 0}
      # So does the cluster, in what `kubectl get` prints.
      - {at: 'metadata.annotations."kubectl.kubernetes.io/last-applied-configuration"'}
      - {where: self.metadata.uid.size() > 0 and self.status <> null}
      # Prose.
      - {at: '**', where: "self.matches('[A-Z][a-z]+,? (?:[^\\s|;&]+ ){7,}[^\\s|;&]+')"}
      - {at: '**.{description,summary,title,message,help,comment,$comment,note,notes,desc,about,placeholder}', where: self.size() > 0}
      - {at: '**.{name,displayName,label}', where: "self.matches('(?s).*\\s.*')"}
      - {at: 'annotations."artifacthub.io/changes"'}
  Runnable:
    mark: context
    at: '**'
    where: self.image <> null
  OtherSource:
    mark: context
    at: '**'
    where: self.repoURL <> null or self.repo <> null or self.repository <> null or self.sourceRef <> null or self.url <> null
  Installed:
    mark: context
    where: self.kind = 'HelmRelease'

  # A name here is no reference, though it may be the same word.
  Unrelated:
    mark: unrelated
    places:
      - {at: ['**.metadata.labels', '**.{matchLabels,podLabels,commonLabels,remoteRef,extract}']}
      - {at: '**.annotations."kubectl.kubernetes.io/default-container"'}
      - at: '**.{image,repository,chart,description,summary,title,displayName,message,nameOverride,fullnameOverride,releaseName}'
        where: self.size() > 0
      # These live outside the cluster, and keep their names when a resource that was named after them does not.
      - at:
          - '**.{database,databaseName,dbName,dbname,schemaName,tableName,user,userName,username,bucket,bucketName,serverName}'
          - '**.{eventName,metricName,alertName,alertname}'
        where: self.size() > 0
      - {at: '**', where: 'self.matches(''\.\.?/\S+\.ya?ml'')'}
      # A public address, and the Deployments that a Role may touch.
      - {at: '**', where: 'self.matches(''https?://[\w.-]+\.(com|org|io|net|dev)(/\S*)?'')'}
      - {at: 'rules[]', where: "self.apiGroups->includes('apps')"}

  # What has a name, in a file of no known format.
  Identified:
    mark: identified
    at: '**'
    key: name
    attributes:
      name: {mentions: none}
    places:
      - {where: self.id.size() > 0, paths: {name: id}}
      - {where: "self.id = null and self.name.size() > 0 and not self.name.matches('(?s).*[{][{].*|v?[0-9]+[.][0-9.]+')"}

links:
  path:
    <<: &inferred
      path: {attribute: path, from: either}
      inferred: true
      target: not self.archived
      units: ignore
      unresolved: {new: ignore, redirected: ignore, deleted: warning}
      message: the path "{self.path}" no longer leads anywhere
    from: PathWord
    # A pattern that matches nothing does no harm, and neither does a usage text.
    optional: self.inPattern
    # A folder that a script makes is its own output, even if the repository had one of that name. A file that holds
    # its own bare name may mean a namesake, as when a workflow starts its twin in another repository.
    thin: >-
      self.path = self.enclosing(File).name@pre
      or not self.path.matches('.*[^/]\.\w+')
        and self.enclosing(File).nested(PathWord)->exists(word | word.besideMkdir and self.path.startsWith(word.path))
    reason: A text that led to a file or a folder before the change is a path, and breaks when that moves.
  script-path:
    <<: *inferred
    from: ScriptPathWord
    optional: self.inMessage
    thin: true
    reason: A Makefile, a Dockerfile or a shell script may name what moved. It can change its folder, so this is only a guess.
