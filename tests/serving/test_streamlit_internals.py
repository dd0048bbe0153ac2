"""The private names of Streamlit's that are relied on: that they exist, and that one module alone uses them."""

import dataclasses
import inspect
import re

from tests.test_layout import ROOT
from urncore.serving import streamlit_internals as internals


def test_each_private_name_exists():
    for module, name in re.findall(r'find\("([\w.]+)", "(\w+)"\)', inspect.getsource(internals)):
        found = internals.find(module, name)
        assert isinstance(found, frozenset) if name.isupper() else callable(found), name
    fields = {field.name for field in dataclasses.fields(internals.find("runtime.scriptrunner", "ScriptRunContext"))}
    assert fields >= {"session_id", "is_history_navigation", "uploaded_file_mgr"}
    assert {"is_active_session", "state"} <= set(dir(internals.find("runtime", "Runtime")))
    assert internals.find("runtime", "RuntimeState").INITIAL.name == "INITIAL"
    manager = internals.find("runtime.memory_uploaded_file_manager", "MemoryUploadedFileManager")
    assert list(inspect.signature(manager.remove_file).parameters) == ["self", "session_id", "file_id"]
    assert callable(internals.find("web.cli", "main"))


def test_names_that_have_moved_raise_nothing(monkeypatch):
    monkeypatch.delattr("streamlit.runtime.scriptrunner.get_script_run_ctx")
    monkeypatch.delattr("streamlit.runtime.get_instance")
    monkeypatch.delattr("streamlit.runtime.forward_msg_queue._LIFECYCLE_MSG_TYPES")
    internals.release_uploads(["id"])
    internals.keep_replies()
    assert (internals.session_id(), internals.is_connected("id"), internals.came_by_history()) == (None, False, True)


def test_no_other_module_imports_them():
    private = re.compile(r"(from|import) streamlit(\.| import )(runtime|web|config)")
    sources = [*ROOT.rglob("*.py"), *ROOT.parent.glob("pages/*.py")]
    assert [path.name for path in sources if private.search(path.read_text(encoding="utf-8"))] == []
