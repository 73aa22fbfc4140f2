title: Force-limited wave energy control
author: the wecsat contributors, after a paper by Rebecca McCabe and Maha N. Haji, who did not write or review this book
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, .venv, .git, ".*_cache", notebooks, tests, tools, wecsat, "**.ipynb_checkpoints"]

# A GitHub workflow fills in the repository and the site's address. Elsewhere, give the first here
# and the second as `baseurl` under `html`. book/reference/publishing.md says what they are for.
repository:
  url: ""
  branch: main

execute:
  execute_notebooks: force
  timeout: 600
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

bibtex_bibfiles: [book/references.bib]

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_exercise
    - wecsat.publishing.sphinx
  recursive_update: true
  config:
    nb_ipywidgets_js: {}  # the defaults come from a CDN, and the explorers need none
    nb_merge_streams: true
    togglebutton_open_on_print: false  # a printed page holds only the answers that were opened
    myst_heading_anchors: 3
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    default_role: code
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_param: false
    napoleon_use_ivar: false
    napoleon_attr_annotations: false
    html_show_search_summary: false  # it fetches pages, which a browser forbids under file://
    toc_object_entries_show_parents: hide
    html_context: {default_mode: auto}
    html_theme_options:
      show_toc_level: 2  # so that the paper's contents list every equation and figure
      back_to_top_button: false  # on a phone it covers an explorer's readouts
      navbar_persistent: []  # or the phone menu is dead and the search box doubled
