site_name: gputss
site_description: A batch solver for Target Set Selection on large graphs
strict: true
use_directory_urls: false
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections]

markdown_extensions:
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            line_length: 90
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

nav:
  - Start: index.md
  - concepts.md
  - Tutorials:
      - tutorials/own-algorithm.md
      - tutorials/set-that-holds.md
      - tutorials/field-study.md
  - Guide:
      - usage.md
      - input.md
      - problems.md
      - rounds.md
      - uncertainty.md
      - groups.md
      - batches.md
      - own-algorithms.md
      - gpu.md
  - Reference:
      - api.md
      - formats.md
      - changelog.md
  - Methods and figures:
      - algorithm.md
      - paper.md
      - bounds.md
      - results.md
      - speed.md
      - benchmarks.md
  - development.md
