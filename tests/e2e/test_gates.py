"""The pipelines' own steps, run in clones with the variables that each service documents."""

import json
import re
import shutil
import unittest
from typing import Any

import yaml
from harness import KNOCKON, ROOT, SANITIZED
from test_demo import Shop

ZEROS = "0" * 40


def load(name: str) -> Any:
    return yaml.safe_load((ROOT / name).read_text())


class Pipeline(Shop):
    """The origin's branch `topic` moves a port, and `main` has gone on since they parted."""

    def setUp(self) -> None:
        super().setUp()
        self.start = self.git("rev-parse", "HEAD").strip()
        self.commit({"notes.txt": "later\n"})
        self.git("checkout", "-q", "-b", "topic", self.start)
        self.move_port()
        self.commit()
        self.clone = self.home / "clone"

    def check_out(self, *options: str, branch: str = "topic") -> None:
        shutil.rmtree(self.clone, ignore_errors=True)
        self.git("clone", "-q", "--single-branch", "-b", branch, *options, self.repo.as_uri(), str(self.clone))
        self.git("checkout", "-q", "--detach", cwd=self.clone)

    def run_step(self, script: str, variables: dict[str, str], status: int) -> str:
        command = ("bash", "-e", "-o", "pipefail", "-c", script)
        environment = self.environment | variables
        outcome = self.run_program(*command, cwd=self.clone, env=environment, status=status, timeout=900)
        return (outcome.stdout + outcome.stderr).decode()


class GitHub(Pipeline):
    def run_action(self, status: int, context: dict[str, str] | None = None, **variables: str) -> str:
        self.reports = self.home / "knockon-reports"
        known = {"runner.temp": str(self.home), "github.event.repository.default_branch": "main"} | (context or {})
        variables |= {"GITHUB_ACTION_PATH": str(ROOT / "ci/github")}
        variables |= {name: str(self.home / name) for name in ("GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT", "GITHUB_PATH")}
        build, gate, _ = load("ci/github/action.yml")["runs"]["steps"]
        self.run_step(build["run"], variables, 0)
        for name, text in gate["env"].items():
            variables[name] = re.sub(r"\$\{\{ (\S+) \}\}", lambda found: known.get(found[1], ""), text)
        return self.run_step(gate["run"], variables, status)

    def pull_request(self, status: int, context: dict[str, str] | None = None) -> str:
        return self.run_action(status, context, GITHUB_BASE_REF="main", GITHUB_REF_NAME="1/merge")

    def test_finding_fails_the_job_and_is_published(self) -> None:
        self.check_out()
        log = self.pull_request(1)
        self.assertRegex(log, r"(?m)^::error file=cart/deployment.yaml,line=21,")
        self.assertRegex(log, r"(?m)^::error file=cart/service.yaml,line=11,")
        self.assertNotRegex(log, r"diff --git|```|<svg")
        self.assertIn("```diff", (self.home / "GITHUB_STEP_SUMMARY").read_text())
        self.assertEqual((self.home / "GITHUB_OUTPUT").read_text(), f"status=1\nreports={self.reports}\n")
        self.assertIn("7070 → 7171", (self.reports / "scope.svg").read_text())
        self.assertEqual(len(json.loads((self.reports / "knockon.sarif").read_text())["runs"][0]["results"]), 3)
        self.assertEqual(self.git("status", "--short", cwd=self.clone), "")

    def test_published_patch_makes_the_job_pass(self) -> None:
        self.check_out()
        self.pull_request(1)
        self.git("apply", str(self.reports / "fix.patch"))
        self.commit()
        self.check_out()
        self.assertNotIn("::error", self.pull_request(0))
        self.assertFalse((self.reports / "fix.patch").exists())

    def test_merge_commit_is_checked(self) -> None:
        self.git("checkout", "-q", "-b", "merged", "main")
        self.git("merge", "-q", "--no-edit", "topic")
        self.check_out(branch="merged")
        self.assertIn("3 edits complete", self.pull_request(1))

    def test_shallow_clone_is_told_how_to_deepen(self) -> None:
        self.check_out("--depth=1")
        self.assertRegex(self.pull_request(2), r"::error .*shallow.*fetch-depth: 0")
        self.git("fetch", "-q", "--unshallow", cwd=self.clone)
        self.pull_request(1)

    def test_change_cannot_turn_its_rules_off(self) -> None:
        self.commit({".knockon.yaml": "version: 1\npacks: []\n"})
        self.check_out()
        self.pull_request(1)
        self.pull_request(0, {"inputs.config": ".knockon.yaml"})

    def test_target_branchs_settings_apply(self) -> None:
        self.git("checkout", "-q", "main")
        self.commit({".knockon.yaml": "version: 1\npacks: [compose]\n"})
        self.check_out()
        self.pull_request(0)

    def test_push_to_another_branch_is_judged_as_a_whole(self) -> None:
        broken = self.git("rev-parse", "HEAD").strip()
        self.commit({"more.txt": ""})
        self.check_out()
        self.run_action(1, {"github.event.before": broken}, GITHUB_REF_NAME="topic")
        self.run_action(0, {"github.event.before": broken}, GITHUB_REF_NAME="main")
        self.run_action(1, {"github.event.before": self.start}, GITHUB_REF_NAME="main")

    def test_merge_queue_and_a_named_base(self) -> None:
        self.check_out()
        self.assertIn(self.start, self.run_action(1, {"github.event.merge_group.base_sha": self.start}))
        self.pull_request(0, {"inputs.base": "HEAD"})
        self.assertIn("no merge base with nowhere", self.pull_request(2, {"inputs.base": "nowhere"}))

    def test_first_push_checks_everything(self) -> None:
        self.replace("cart/deployment.yaml", "256Mi", "1Gi")
        self.commit()
        self.check_out()
        log = self.run_action(1, {"github.event.before": ZEROS}, GITHUB_REF_NAME="main")
        self.assertIn("kubernetes/memory-request", log)

    def test_syntax_error_fails_with_an_annotation(self) -> None:
        self.commit({"cart/service.yaml": "kind: [\n"})
        self.check_out()
        self.assertRegex(self.pull_request(2), r"(?s)::error title=knockon::Could not check.*cart/service.yaml")

    def test_repository_text_is_no_workflow_command(self) -> None:
        self.replace("cart/service.yaml", "# the API", "# ##[warning]planted")
        self.commit()
        self.check_out()
        self.assertNotIn("##[", self.pull_request(1))
        self.assertIn("##[warning]", (self.reports / "fix.patch").read_text())

    @unittest.skipIf(SANITIZED, "it builds its own program")
    def test_builds_knockon_when_the_runner_lacks_it(self) -> None:
        self.hide_knockon()
        self.check_out()
        self.publish_source()
        variables = {"GITHUB_ACTION_PATH": f"{self.home}/knockon/ci/github", "GITHUB_PATH": f"{self.home}/path"}
        self.run_step(load("ci/github/action.yml")["runs"]["steps"][0]["run"], variables, 0)
        self.environment["PATH"] += ":" + (self.home / "path").read_text().strip()
        self.assertIn("3 edits complete", self.pull_request(1))

    def test_example_workflow_has_history_and_no_script_takes_an_expression(self) -> None:
        checkout, action = load("ci/github/workflow.yml")["jobs"]["knockon"]["steps"]
        self.assertEqual(checkout["with"]["fetch-depth"], 0)
        folder = action["uses"].split("/", 2)[2].split("@")[0]
        for step in load(f"{folder}/action.yml")["runs"]["steps"]:
            self.assertNotIn("${{", step.get("run", ""))


class GitLab(Pipeline):
    def install(self) -> None:
        self.run_program("sh", "ci/install.sh", "install", "", self.home / "usr", KNOCKON, cwd=ROOT)
        self.use_program_in(self.home / "usr/bin")

    def run_job(self, status: int, **variables: str) -> str:
        job = load("ci/gitlab/job.yml")["knockon"]
        variables |= {"CI_DEFAULT_BRANCH": "main", "CI_PROJECT_ID": "1", "TMPDIR": str(self.home)}
        return self.run_step("\n".join(job["before_script"] + job["script"]), variables, status)

    def merge_request(self, status: int, **variables: str) -> str:
        usual = {"CI_MERGE_REQUEST_TARGET_BRANCH_NAME": "main", "CI_MERGE_REQUEST_PROJECT_ID": "1"}
        return self.run_job(status, **(usual | variables))

    def test_finding_fails_the_job_and_leaves_the_artifacts(self) -> None:
        self.install()
        self.check_out()
        log = self.merge_request(1)
        self.assertIn("3 edits complete this change", log)
        self.assertNotRegex(log, r"::error|diff --git")
        artifacts = load("ci/gitlab/job.yml")["knockon"]["artifacts"]
        self.assertEqual(len(json.loads((self.clone / artifacts["reports"]["codequality"]).read_text())), 3)
        self.assertEqual(
            sorted(path.name for path in (self.clone / artifacts["paths"][0]).iterdir()),
            ["code-quality.json", "fix.patch", "report.json", "scope.svg", "summary.md"],
        )

    def test_bases(self) -> None:
        self.install()
        self.check_out()
        fork = {"CI_MERGE_REQUEST_PROJECT_ID": "2", "CI_MERGE_REQUEST_DIFF_BASE_SHA": self.start}
        self.assertIn(self.start, self.merge_request(1, **fork))
        self.assertIn(self.start, self.merge_request(1, CI_MERGE_REQUEST_TARGET_BRANCH_SHA=self.start))
        self.assertIn(self.start, self.run_job(1, CI_COMMIT_REF_NAME="main", CI_COMMIT_BEFORE_SHA=self.start))
        self.assertIn("origin/main", self.run_job(1, CI_COMMIT_REF_NAME="topic", CI_COMMIT_BEFORE_SHA=ZEROS))

    def test_shallow_clone_is_told_how_to_deepen(self) -> None:
        self.install()
        self.check_out("--depth=1")
        self.assertRegex(self.merge_request(2), r"shallow.*GIT_DEPTH: 0")

    @unittest.skipIf(SANITIZED, "it builds its own program")
    def test_builds_knockon_when_the_image_lacks_it(self) -> None:
        self.hide_knockon()
        self.check_out()
        self.assertIn("3 edits complete this change", self.merge_request(1, KNOCKON_URL=self.publish_source()))
