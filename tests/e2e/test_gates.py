"""The pipelines' own steps, run in clones with the variables that each service documents."""

import json
import re
import shutil
import unittest
from typing import Any

import yaml
from harness import KNOCKON, ROOT, SANITIZED
from test_demo import Shop
from test_libraries import hide_library

ZEROS = "0" * 40
IGNORE = "# knockon: ignore kubernetes/service-target-port"
SETTINGS = "version: 1\npacks: []\nrules: [policy/*.yaml]\n"
PORT_RULE = """version: 1
types:
  Port:
    at: spec.template.spec.containers[].ports[]
    attributes: {containerPort: {type: integer}}
constraints:
  port-7171: {context: Port, inv: self.containerPort <> 7171}
"""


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
        self.assertEqual((self.home / "GITHUB_OUTPUT").read_text(), f"reports={self.reports}\nstatus=1\n")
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

    def add_rule_to_main(self) -> None:
        self.git("checkout", "-q", "main")
        self.commit({".knockon.yaml": SETTINGS, "policy/ports.yaml": PORT_RULE})
        self.git("checkout", "-q", "topic")

    def test_rule_that_is_newer_than_the_branch_applies(self) -> None:
        self.add_rule_to_main()
        self.check_out()
        self.assertIn("error[port-7171]", self.pull_request(1))

    def test_change_cannot_weaken_or_delete_a_rule_file(self) -> None:
        self.add_rule_to_main()
        self.git("merge", "-q", "--no-edit", "main")
        self.commit({"policy/ports.yaml": PORT_RULE.replace("<> 7171", "<> 0")})
        self.check_out()
        self.assertIn("error[port-7171]", self.pull_request(1))
        (self.home / "settings.yaml").write_text(SETTINGS)
        self.assertIn("error[port-7171]", self.pull_request(1, {"inputs.config": f"{self.home}/settings.yaml"}))
        self.pull_request(0, {"inputs.config": ".knockon.yaml"})
        self.git("rm", "-q", "-r", "policy")
        self.commit()
        self.check_out()
        self.assertIn("error[port-7171]", self.pull_request(1))

    def test_bad_rule_file_of_the_base_is_placed_there(self) -> None:
        self.git("checkout", "-q", "main")
        self.commit({".knockon.yaml": SETTINGS, "policy/ports.yaml": "version: 1\ntyps: {}\n"})
        self.check_out()
        self.assertIn("in the rules of origin/main: policy/ports.yaml:2:1", self.pull_request(2))

    def test_change_cannot_leave_rules_that_do_not_load(self) -> None:
        self.knockon("fix", "--base", "main")
        self.commit({".knockon.yaml": SETTINGS, "policy/ports.yaml": "version: 1\ntyps: {}\n"})
        self.check_out()
        self.assertIn("in the rules of HEAD: policy/ports.yaml:2:1", self.pull_request(2))

    def test_change_cannot_put_its_files_behind_a_filter_or_ignore_them(self) -> None:
        self.commit({".gitattributes": "*.yaml filter=hide -diff\n", ".gitignore": "*.yaml\n"})
        self.check_out()
        self.assertIn("3 edits complete", self.pull_request(1))

    def test_rules_from_applies_to_a_file_that_the_heads_settings_leave_unread(self) -> None:
        self.commit({"ports.conf": "spec: {template: {spec: {containers: [{ports: [{containerPort: 1}]}]}}}\n"})
        self.git("checkout", "-q", "main")
        self.commit(
            {
                ".knockon.yaml": SETTINGS + "readers: [{files: ports.conf, syntax: yaml}]\n",
                "policy/ports.yaml": PORT_RULE,
            }
        )
        self.git("checkout", "-q", "topic")
        self.replace("ports.conf", "1", "7171")
        self.knockon("check")
        self.assertIn(b"error[port-7171]", self.knockon("check", "--rules-from", "main", status=1).stdout)

    def silence_the_service(self) -> None:
        self.knockon("fix", "--base", "main")
        self.replace("cart/service.yaml", "targetPort: 7171  # the API, not the metrics", f"targetPort: 7070  {IGNORE}")
        self.commit()
        self.check_out()

    def test_added_ignore_comment_is_shown_to_the_reviewer(self) -> None:
        self.silence_the_service()
        self.assertRegex(
            self.pull_request(0), r"(?m)^::warning file=cart/service.yaml,line=11,.*service-target-port off"
        )
        self.assertIn("knockon/added-ignore", (self.home / "GITHUB_STEP_SUMMARY").read_text().replace("\\", ""))
        self.assertEqual(self.report("--base", "main")["findings"], [])

    def test_base_can_forbid_ignore_comments(self) -> None:
        self.git("checkout", "-q", "main")
        self.commit({".knockon.yaml": "version: 1\nseverity: {knockon/added-ignore: error}\n"})
        self.git("checkout", "-q", "topic")
        self.silence_the_service()
        self.assertIn("error[knockon/added-ignore]", self.pull_request(1))

    def test_pull_request_target_must_check_out_the_pull_request(self) -> None:
        topic, main = self.git("rev-parse", "topic", "main").split()
        self.git("branch", "release", self.start)
        event = {"GITHUB_EVENT_NAME": "pull_request_target", "GITHUB_SHA": main}
        for context in ({"github.event.pull_request.head.sha": topic}, {}):
            self.check_out(branch="main")
            for target in ("main", "release"):
                log = self.run_action(2, context, GITHUB_BASE_REF=target, **event)
                self.assertRegex(log, r"::error .*pull_request_target.*'ref'")
            self.check_out()
            self.assertIn("3 edits complete", self.run_action(1, context, GITHUB_BASE_REF="main", **event))

    def test_pull_request_target_may_name_the_head(self) -> None:
        self.check_out(branch="main")
        self.git("fetch", "-q", "origin", "topic:pull", cwd=self.clone)
        event = {"GITHUB_EVENT_NAME": "pull_request_target", "GITHUB_BASE_REF": "main"}
        for option in ("--head pull", "--head=pull"):
            self.assertIn("3 edits complete", self.run_step(f"sh '{ROOT}/ci/gate.sh' github {option}", event, 1))

    def test_program_without_rules_from_still_gates(self) -> None:
        older = self.home / "older/knockon"
        older.parent.mkdir()
        older.write_text(f'#!/bin/sh\ncase "$*" in *--rules-from* | *--help) exit 2 ;; esac\nexec "{KNOCKON}" "$@"\n')
        older.chmod(0o755)
        self.use_program_in(older.parent)
        self.commit({".knockon.yaml": "version: 1\npacks: []\n"})
        self.check_out()
        self.assertRegex(self.pull_request(1), r"::warning .*--rules-from")

    @unittest.skipIf(SANITIZED, "the sanitizers wrap dlopen themselves")
    def test_runner_without_graphviz_lacks_only_the_picture(self) -> None:
        self.check_out()
        hide_library(self, "libgvc")
        self.assertIn("needs Graphviz", self.pull_request(1))
        names = sorted(path.name for path in self.reports.iterdir())
        self.assertEqual(names, ["fix.patch", "knockon.sarif", "report.json", "summary.md"])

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

    def test_named_branch_or_tag_is_fetched(self) -> None:
        self.git("tag", "first", "main")
        for name in ("main", "origin/main", "refs/heads/main", "first"):
            self.check_out("--no-tags")
            self.assertIn("3 edits complete", self.run_action(1, {"inputs.base": name}))

    def test_status_is_set_after_an_early_failure(self) -> None:
        self.check_out("--depth=1")
        self.pull_request(2)
        self.assertEqual((self.home / "GITHUB_OUTPUT").read_text(), "status=2\n")

    def test_workspace_of_another_owner_is_trusted_and_no_other_folder(self) -> None:
        self.check_out("--no-single-branch")
        event = {"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1", "GITHUB_BASE_REF": "main"}
        self.assertIn("3 edits complete", self.run_action(1, GITHUB_WORKSPACE=str(self.clone), **event))
        log = self.run_action(2, GITHUB_WORKSPACE=str(self.repo), **event)
        self.assertRegex(log, r"(?s)::error .*git cannot read.*safe\.directory")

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


class ArtifactName(unittest.TestCase):
    def name(self, artifact: str, index: int, total: int) -> str:
        """GitHub's && and || give one of their operands, as Python's operators do."""
        text = load("ci/github/action.yml")["runs"]["steps"][-1]["with"]["name"]
        expression = text.removeprefix("${{").removesuffix("}}").replace("&&", "and").replace("||", "or")
        known = {"inputs.artifact": artifact, "github.job": "gate", "strategy.job-index": index}
        for name, value in (known | {"strategy.job-total": total}).items():
            expression = expression.replace(name, repr(value))
        return eval(expression.strip(), {"format": str.format})

    def test_default_differs_only_in_a_matrix(self) -> None:
        default = load("ci/github/action.yml")["inputs"]["artifact"]["default"]
        self.assertEqual(self.name(default, 0, 1), "knockon")
        self.assertEqual([self.name(default, index, 2) for index in (0, 1)], ["knockon-gate-0", "knockon-gate-1"])

    def test_chosen_name_stays(self) -> None:
        self.assertEqual(self.name("staging", 1, 2), "staging")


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

    def test_job_asks_for_no_pipeline_of_its_own(self) -> None:
        template = load("ci/gitlab/job.yml")
        self.assertEqual(list(template), ["knockon"])
        self.assertFalse(template["knockon"].keys() & {"rules", "only"})

    def test_program_on_path_is_a_link_as_uv_makes(self) -> None:
        self.install()
        (self.home / "bin").mkdir()
        (self.home / "bin/knockon").symlink_to(self.home / "usr/bin/knockon")
        self.use_program_in(self.home / "bin")
        self.check_out()
        self.assertIn("3 edits complete this change", self.merge_request(1))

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
