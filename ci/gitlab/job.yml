# Copy this into .gitlab-ci.yml. Set the variable KNOCKON_URL to the git URL that you take knockon from,
# and KNOCKON_REF to the revision that you trust. With an image that has knockon, neither is needed.
#
# It has no `rules`, so it runs wherever your jobs without rules do. A rule for merge requests would give them a
# pipeline with this job alone, and "Pipelines must succeed" would then ignore your tests. If your own jobs have
# `rules` or `only` for merge requests, give this one the same.
knockon:
  stage: test
  image: debian:12
  variables:
    GIT_DEPTH: "0" # the merge base must be in the clone
  before_script:
    - |
      if ! command -v knockon >/dev/null; then
        command -v git >/dev/null || { apt-get update -qq && apt-get install -y -qq git ca-certificates; }
        checkout=$(mktemp -d)
        git clone -q "${KNOCKON_URL:?set it to the git URL of knockon}" "$checkout"
        git -C "$checkout" checkout -q "${KNOCKON_REF:-main}"
        sh "$checkout/ci/dependencies.sh" build
        make -s -C "$checkout" -j "$(nproc)" install PREFIX="$checkout/installed"
        PATH=$checkout/installed/bin:$PATH
      fi
  script:
    - sh "$(dirname "$(realpath "$(command -v knockon)")")/../share/knockon/gate.sh" gitlab
  artifacts:
    when: always
    expose_as: knockon
    paths: [knockon-reports/]
    reports:
      codequality: knockon-reports/code-quality.json
