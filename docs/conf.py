"""How Sphinx builds the manual. Its source is the whole repository, so that links out of docs/ work."""

import sys
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).parent
sys.path[:0] = [str(HERE / "site"), str(HERE.parent)]

project = "fiable"
release = metadata.version("fiable")
root_doc = "docs/index"
include_patterns = ["docs/**.md", "studies/*/README.md", "CONTRIBUTING.md"]
# These are not even walked.
exclude_patterns = [".*", "assessment", "build", "data", "reliability", "tests"]

extensions = ["myst_parser", "sphinx.ext.autodoc", "equations", "navigation", "reference"]
myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_space = False
myst_heading_anchors = 4
smartquotes = False
highlight_language = "text"

default_role = "literal"
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
add_module_names = False
python_use_unqualified_type_names = True
maximum_signature_line_length = 90
toc_object_entries = False

html_theme = "furo"
html_title = "fiable"
html_math_renderer = "mathml"
html_static_path = ["site/static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_domain_indices = False
