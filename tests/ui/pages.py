"""Driving the pages without a browser."""

import html
import re

from streamlit.testing.v1 import AppTest

from urncore.serving.launcher import app_script
from urncore.ui.router import page_path


def visit(page, **query):
    app = AppTest.from_file(app_script(), default_timeout=60).switch_page(page_path(page))
    app.query_params.update(query)
    return checked(app.run())


def checked(app):
    assert not app.exception
    return app


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def upload(app, content, name="prices.csv"):
    return upload_together(app, {name: content})


def upload_together(app, files):
    sent = [(name, data.encode() if isinstance(data, str) else data, "text/csv") for name, data in files.items()]
    return checked(app.file_uploader[0].set_value(sent).run())


def show(app, card):
    return checked(app.button(key=f"show_{card}").click().run())


def choose(app, label, value):
    return checked(labelled(app.selectbox, label).set_value(value).run())


def text_of(app):
    """The page's prose, its cards and its tiles, without their markup."""
    parts = [each.proto.body for each in app.get("html")] + [each.value for each in (*app.markdown, *app.text)]
    text = re.sub('<span class="(?:term|whole)"[^>]*>([^<]*)</span>', r"\1", " ".join(parts))
    return " ".join(html.unescape(re.sub("<style>.*</style>|<[^>]*>", " ", text, flags=re.DOTALL)).split())
