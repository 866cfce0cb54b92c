# always_run, because deleting a file can break a reference, and pre-commit passes no deleted files.
# The stages have their older names: pre-commit before 3.2, as on Debian 12 and Ubuntu 22.04, knows no others.
- id: knockon
  name: knockon
  description: Report what a change to YAML configuration broke, and the edits that complete it.
  entry: ci/pre-commit.sh check
  language: script
  files: \.ya?ml$
  always_run: true
  require_serial: true
  stages: [commit, merge-commit, push, manual]
- id: knockon-fix
  name: knockon fix
  description: Make the edits that complete a change to YAML configuration.
  entry: ci/pre-commit.sh fix
  language: script
  files: \.ya?ml$
  always_run: true
  require_serial: true
  stages: [commit, merge-commit, push, manual]
