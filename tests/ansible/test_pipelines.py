"""The commands of the CI examples, against stand-ins for the parts of GitHub and GitLab that they call."""

import base64
import functools
import http.server
import json
import shutil
import threading
import urllib.parse

import pytest
import yaml

from support.harness import ROOT

PROJECT = ROOT / "examples/pipelines"

# The commit `merge` came from the pull request whose last commit is `head`, and whose plan was run 42.
GH = """#!/bin/sh
case "$*" in
  "pr comment 7 --body-file plan.md") cp plan.md ../comment.md ;;
  "api repos/org/tenants/commits/merge/pulls "*) echo head ;;
  "api repos/org/tenants/commits/direct/pulls "*) ;;
  "run list --workflow tenants.yml --event pull_request --commit head --status success "*) echo 42 ;;
  "run download 42 --name plan") cp ../artifact.md plan.md ;;
  "pr list --head adopt --state open "*) cat ../requests 2>/dev/null | wc -l ;;
  "pr create --base main --head adopt "*) echo opened >> ../requests ;;
  *) exit 1 ;;
esac
"""

# Stands in for fleet_adopt: writes what the test has left for it, and ends as the test says.
ADOPT = """#!/bin/sh
[ "$1" = cloudportal.cpsm.fleet_adopt ] || exit 9
cat ../edit >> tenants/ACME.yml
exit "$(cat ../status)"
"""


class Service:
    def __init__(self, ansible):
        self.ansible = ansible
        self.home = ansible.folder
        ansible.folder = shutil.copytree(PROJECT, self.home / "checkout")

    def job(self, name, commit="merge", fails=False):
        """Run a job's commands, apart from the installation. Only its artifact outlasts it."""
        script, environment = self.commands(name, commit)
        output = self.ansible.run("bash", "-eo", "pipefail", "-c", script, fails=fails, **environment)
        if (plan := self.ansible.folder / "plan.md").exists():
            plan.rename(self.home / "artifact.md")
        return output


class GitHub(Service):
    def commands(self, name, commit):
        gh = self.home / "gh"
        gh.write_text(GH)
        gh.chmod(0o755)
        workflow = yaml.safe_load((PROJECT / "github-actions.yml").read_text())
        given = self.ansible.environment
        context = {
            "${{ vars.CPSM_URL }}": given["CPSM_URL"],
            "${{ vars.CPSM_USERNAME }}": given["CPSM_USERNAME"],
            "${{ secrets.CPSM_PASSWORD }}": given["CPSM_PASSWORD"],
            "${{ github.token }}": "token",
            "${{ secrets.ADOPT_TOKEN }}": "token",
            "${{ github.event.pull_request.number }}": "7",
        }
        lines = []
        for step in workflow["jobs"][name]["steps"]:
            if step.get("run", "sh install.sh") != "sh install.sh":
                variables = {**workflow["env"], **step.get("env", {})}
                exports = " ".join(f"{key}='{context.get(value, value)}'" for key, value in variables.items())
                lines.append(f"(export {exports}\n{step['run']}\n)")
        blank = dict.fromkeys(("CPSM_URL", "CPSM_USERNAME", "CPSM_PASSWORD"), "")
        runner = {"PATH": f"{self.home}:{given['PATH']}", "GITHUB_REPOSITORY": "org/tenants", "GITHUB_SHA": commit}
        return "\n".join(lines), {**blank, **runner}


class GitLab(Service):
    def commands(self, name, commit):
        pipeline = yaml.safe_load((PROJECT / "gitlab-ci.yml").read_text())
        runner = {"CI_API_V4_URL": self.url, "CI_PROJECT_ID": "1", "CI_MERGE_REQUEST_IID": "7", "CI_COMMIT_SHA": commit}
        runner.update(CI_SERVER_URL=f"file://{self.home}", CI_PROJECT_PATH="origin", CI_DEFAULT_BRANCH="main")
        return "\n".join(pipeline[name]["script"]), {**pipeline["variables"], **runner, "GITLAB_TOKEN": "token"}


class GitLabApi(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        assert self.path == "/projects/1/merge_requests/7/notes"
        form = urllib.parse.parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        (self.server.home / "comment.md").write_text(form["body"][0])
        self.answer("{}")

    def do_GET(self):
        pages = {
            "repository/commits/merge/merge_requests": json.dumps([{"iid": 8, "state": "opened"}, {"iid": 7, "state": "merged"}]),
            "repository/commits/direct/merge_requests": "[]",
            "jobs/artifacts/refs/merge-requests/7/head/raw/plan.md?job=plan": (self.server.home / "artifact.md").read_text(),
        }
        self.answer(pages[self.path.removeprefix("/projects/1/")])

    def answer(self, text):
        self.send_response(200 if self.headers["Authorization"] == "Bearer token" else 401)
        self.end_headers()
        self.wfile.write(text.encode())


@pytest.fixture
def gitlab(ansible):
    if not shutil.which("curl"):
        pytest.skip("curl is not installed")
    service = GitLab(ansible)
    with http.server.HTTPServer(("127.0.0.1", 0), GitLabApi) as server:
        server.home, service.url = service.home, f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        yield service
        server.shutdown()


@pytest.fixture
def github(ansible):
    return GitHub(ansible)


@pytest.mark.parametrize("name", ["github", "gitlab"])
def test_review_then_merge_then_drift(request, name, ansible, plain):
    service = request.getfixturevalue(name)
    ansible.write("tenants/CSP.yml", {"tenant_customer": {"name": "CSP", "phone": "1"}})
    service.job("plan")
    comment = (service.home / "comment.md").read_text()
    assert "## `ACME`: 2 to create" in comment
    assert "## `CSP`: 1 to update" in comment
    assert "no plan was reviewed" in service.job("apply", commit="direct", fails=True)
    assert not plain.writes()

    service.job("apply")
    assert sorted(path.name.partition("-")[0] for path in ansible.folder.glob("records/*.json")) == ["ACME", "CSP"]
    provider = plain.world.customers["csp"].fields
    assert (plain.user("admin").status, provider["phone"]) == ("Provisioned", "1")

    plain.run("customer", name="CSP", phone="2")
    start = len(plain.log)
    output = service.job("drift", fails=True)
    assert "ACME is as described" in output
    assert "CSP differs from its description" in output
    assert "has changed since it was reviewed" in service.job("apply", fails=True)
    assert not plain.writes(start)


def stand_in(path, script):
    path.parent.mkdir(exist_ok=True)
    path.write_text(script)
    path.chmod(0o755)


def commit_all(ansible, folder):
    git = ("git", "-C", str(folder), "-c", "user.name=Test", "-c", "user.email=test@tenants.example")
    for command in (("init", "-b", "main"), ("add", "."), ("commit", "-m", "Start")):
        ansible.run(*git, *command)


@pytest.mark.parametrize("name", ["github", "gitlab"])
def test_adopting_keeps_one_request_up_to_date(request, name, ansible):
    service = request.getfixturevalue(name)
    home, origin = service.home, str(service.home / "origin.git")
    commit_all(ansible, ansible.folder)
    ansible.run("git", "clone", "--bare", ".", origin)
    ansible.run("git", "remote", "add", "origin", origin)
    ansible.run("git", "-C", origin, "config", "receive.advertisePushOptions", "true")
    stand_in(home / "origin.git/hooks/post-receive", "#!/bin/sh\nenv | grep GIT_PUSH_OPTION_ > ../options\n")
    stand_in(home / "bin/ansible-playbook", ADOPT)
    ansible.environment["PATH"] = f"{home}/bin:{ansible.environment['PATH']}"

    def adopt(edit, status=0):
        (home / "edit").write_text(edit)
        (home / "status").write_text(str(status))
        ansible.run("git", "checkout", "--force", "--detach", "main")
        service.job("adopt", fails=bool(status))
        return ansible.run("git", "-C", origin, "log", "--all", "--not", "main", "--patch")

    assert adopt("") == ""
    assert not (home / "requests").exists()
    assert "+  - name: kim" in adopt("  - name: kim\n")
    proposed = adopt("  - name: sam\n", status=2)
    assert ("+  - name: sam" in proposed, "kim" in proposed) == (True, False)
    if name == "github":
        assert (home / "requests").read_text() == "opened\n"
    else:
        assert "=merge_request.create" in (home / "options").read_text()
    assert adopt("", status=2) == proposed
    assert adopt("") == ""


class PrivateFiles(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        if self.headers["Authorization"] == f"Basic {base64.b64encode(b'deploy:Xv9$token').decode()}":
            super().do_GET()
        else:
            self.send_response(401)
            self.send_header("WWW-Authenticate", "Basic")
            self.end_headers()


def test_a_private_clone_is_installed_with_a_token(ansible):
    home = ansible.folder
    galaxy = {"namespace": "cloudportal", "name": "cpsm", "version": "1.0.0", "readme": "README.md", "authors": ["Test"]}
    ansible.write("clone/galaxy.yml", galaxy)
    commit_all(ansible, home / "clone")
    ansible.run("git", "-C", "clone", "update-server-info")
    stand_in(home / "bin/pip", "#!/bin/sh\n")
    runner = {"HOME": str(home), "PATH": f"{home}/bin:{ansible.environment['PATH']}", "ANSIBLE_COLLECTIONS_PATH": str(home)}
    with http.server.HTTPServer(("127.0.0.1", 0), functools.partial(PrivateFiles, directory=home)) as server:
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/clone/.git"
        ansible.write("requirements.yml", {"collections": [{"name": url, "type": "git", "version": "main"}]})
        output = ansible.run("sh", str(PROJECT / "install.sh"), CLONE_USERNAME="deploy", CLONE_TOKEN="Xv9$token", **runner)
        server.shutdown()
    assert (home / ".ansible/collections/ansible_collections/cloudportal/cpsm/MANIFEST.json").exists()
    assert "Xv9" not in output
