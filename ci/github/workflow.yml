# Copy this to .github/workflows/knockon.yml. Replace OWNER/knockon with the repository that you take
# knockon from, and COMMIT with the revision that you trust.
name: knockon
on:
  pull_request:
  merge_group:
  push:
    branches: [main]
permissions:
  contents: read
jobs:
  knockon:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the merge base must be in the clone
      - uses: OWNER/knockon/ci/github@COMMIT
