"""Clients that others wrote: a real Neovim, set up as docs/editors.md says, and pytest-lsp, which reads each message
into the specification's types and checks it against what editors announce."""

import asyncio
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import pytest_asyncio
from harness import KNOCKON, ROOT, pinned_environment, read_files
from lsprotocol import types
from pytest_lsp import ClientServerConfig, client_capabilities

pytestmark = pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")
DEPLOYMENT = "cart/deployment.yaml"


@pytest.fixture
def environment(tmp_path):
    return pinned_environment(tmp_path)


@pytest.fixture
def shop(tmp_path, environment):
    root = Path(shutil.copytree(ROOT / "fixtures/shop", tmp_path / "my shop 100%"))
    for arguments in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "shop"]):
        subprocess.run(["git", *arguments], cwd=root, env=environment, check=True)
    return root


def test_neovim_definition_rename_diagnostic_and_fix(shop, environment, tmp_path):
    version = re.match(r"NVIM v(\d+)\.(\d+)", subprocess.check_output(["nvim", "--version"], text=True))
    newer, older = re.findall(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.DOTALL)
    (tmp_path / "init.lua").write_text(newer if (int(version[1]), int(version[2])) >= (0, 11) else older)
    service = shop / "cart/service.yaml"
    service.write_bytes(b"\xef\xbb\xbf" + service.read_bytes().replace(b"\n", b"\r\n"))
    before = read_files(shop)

    script = Path(__file__).with_name("neovim.lua")
    command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", tmp_path / "init.lua", "-S", script]
    subprocess.run(command, cwd=shop, env=environment, stdin=subprocess.DEVNULL, timeout=300, check=True)

    assert read_files(shop) == {
        name: data.replace(b"cart-settings", b"basket-settings").replace(b"7070", b"7171")
        for name, data in before.items()
    }


@pytest_asyncio.fixture(params=["visual-studio-code", "neovim"])
async def client(request, shop, environment):
    client = await ClientServerConfig(server_command=[str(KNOCKON), "lsp"], server_env=environment).start()
    await client.initialize_session(types.InitializeParams(client_capabilities(request.param), root_uri=shop.as_uri()))
    yield client
    await client.shutdown_session()
    await client.stop()


def new_texts(shop, edit):
    """Of the edits that need no confirmation, by file."""
    changes = edit.changes or {change.text_document.uri: change.edits for change in edit.document_changes}
    certain = {uri: [each.new_text for each in changes[uri] if type(each) is types.TextEdit] for uri in changes}
    return {uri.removeprefix(shop.as_uri() + "/"): texts for uri, texts in certain.items() if texts}


async def will_rename(client, shop, old, new):
    files = [types.FileRename((shop / old).as_uri(), (shop / new).as_uri())]
    return new_texts(shop, await client.workspace_will_rename_files_async(types.RenameFilesParams(files)))


@pytest.mark.asyncio
async def test_moving_a_file_or_a_folder(client, shop):
    assert await will_rename(client, shop, "ingress.yaml", "edge/in.yaml") == {"kustomization.yaml": ["edge/in.yaml"]}
    assert await will_rename(client, shop, "frontend", "web") == {
        "kustomization.yaml": ["web/deployment.yaml", "web/service.yaml"]
    }


@pytest.mark.asyncio
async def test_every_answer_has_the_specified_shape(client, shop):
    uri, service = (shop / DEPLOYMENT).as_uri(), (shop / "cart/service.yaml").as_uri()
    text = (shop / DEPLOYMENT).read_text().replace("7070", "7171", 1)
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "yaml", 1, text)))
    for _ in range(6000):
        if client.diagnostics.get(service):
            break
        await asyncio.sleep(0.01)
    [found] = client.diagnostics[service]
    assert (found.severity, found.related_information[0].location.uri) == (types.DiagnosticSeverity.Error, uri)

    context = types.CodeActionContext([found])
    asked = types.CodeActionParams(types.TextDocumentIdentifier(service), found.range, context)
    [action] = await client.text_document_code_action_async(asked)
    assert new_texts(shop, action.edit)["cart/service.yaml"] == ["7171"]

    at = {"text_document": types.TextDocumentIdentifier(uri), "position": types.Position(18, 24)}
    [definition] = await client.text_document_definition_async(types.DefinitionParams(**at))
    references = await client.text_document_references_async(types.ReferenceParams(types.ReferenceContext(True), **at))
    assert len(references) == 3 and references[0] == definition
    assert "ConfigMap/cart-settings" in (await client.text_document_hover_async(types.HoverParams(**at))).contents.value
    [item] = await client.text_document_completion_async(types.CompletionParams(**at))
    assert item.text_edit.range == await client.text_document_prepare_rename_async(types.PrepareRenameParams(**at))
    [symbol] = await client.workspace_symbol_async(types.WorkspaceSymbolParams("cart-settings"))
    assert symbol.location == definition
    renamed = await client.text_document_rename_async(types.RenameParams(new_name="basket", **at))
    assert list(new_texts(shop, renamed).values()) == [["basket"]] * 3
