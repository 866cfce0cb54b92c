name: knockon
description: Fail a change to YAML configuration that is not complete, and offer the edits that complete it.
inputs:
  base:
    description: The revision to compare with. By default it is found from the event.
    default: ""
  config:
    description: The settings file. By default it is the base's .knockon.yaml.
    default: ""
  artifact:
    description: >-
      The name of the artifact with the patch, the diagram and the other reports. Empty for none.
      In a matrix, the default gets the job's id and index after it.
    default: knockon
outputs:
  status:
    description: 0 when consistent, 1 when not, 2 when knockon could not check.
    value: ${{ steps.gate.outputs.status || '2' }} # the check does not start when the build fails
  reports:
    description: The folder that holds the reports.
    value: ${{ steps.gate.outputs.reports }}
runs:
  using: composite
  steps:
    - name: Build knockon unless it is installed
      shell: bash
      run: |
        if ! command -v knockon >/dev/null; then
          cd "$GITHUB_ACTION_PATH/../.."
          sh ci/dependencies.sh build
          make -s -j "$(getconf _NPROCESSORS_ONLN)" BUILD=build
          echo "$PWD/build" >>"$GITHUB_PATH"
        fi
    - name: Check the change
      id: gate
      shell: bash
      # Through the environment, so that a branch's name is never read as shell code.
      env:
        KNOCKON_BASE: ${{ inputs.base }}
        KNOCKON_CONFIG: ${{ inputs.config }}
        KNOCKON_REPORTS: ${{ runner.temp }}/knockon-reports
        KNOCKON_BEFORE: ${{ github.event.before }}
        KNOCKON_QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
        KNOCKON_PULL_HEAD: ${{ github.event.pull_request.head.sha }}
        KNOCKON_DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
      run: sh "$GITHUB_ACTION_PATH/../gate.sh" github
    - name: Publish the patch and the diagram
      if: ${{ !cancelled() && inputs.artifact != '' && steps.gate.outputs.reports != '' }}
      uses: actions/upload-artifact@v7
      with:
        # A run can hold each name only once.
        name: >-
          ${{ inputs.artifact == 'knockon' && strategy.job-total > 1
          && format('knockon-{0}-{1}', github.job, strategy.job-index) || inputs.artifact }}
        path: ${{ steps.gate.outputs.reports }}
        if-no-files-found: ignore
