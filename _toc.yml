format: jb-book
root: book/intro
parts:
  - caption: The paper
    chapters:
      - file: book/paper/section-1
      - file: book/paper/section-2
      - file: book/paper/section-3
      - file: book/paper/section-4
      - file: book/paper/article
  - caption: Impedance mismatch
    numbered: 1
    chapters:
      - file: book/impedance/echoes
      - file: book/impedance/mismatch
      - file: book/impedance/matching
      - file: book/impedance/peak-limiting
  - caption: Wave energy
    numbered: 1
    chapters:
      - file: book/wave-energy/introduction
      - file: book/wave-energy/converter
      - file: book/wave-energy/saturation
      - file: book/wave-energy/limitations
      - file: book/wave-energy/best-controller
      - file: book/wave-energy/antiwindup
      - file: book/wave-energy/accuracy
      - file: book/wave-energy/irregular
      - file: book/wave-energy/choosing
  - caption: Design
    numbered: 1
    chapters:
      - file: book/design/own-device
      - file: book/design/drag
      - file: book/design/sizing
      - file: book/design/two-bodies
      - file: book/design/your-files
      - file: book/design/hardware
  - caption: For a course
    chapters:
      - file: book/reference/teachers
      - file: book/course/problems-impedance
      - file: book/course/problems-wave-energy
      - file: book/course/problems-design
      - file: book/course/smith-chart
      - file: book/reference/glossary
  - caption: Reference
    chapters:
      - file: book/reference/notation
      - file: book/reference/running
      - file: book/reference/publishing
      - file: book/reference/explorers
      - file: book/reference/formats
      - file: book/reference/sites
      - file: book/reference/api
      - file: book/reference/contributing
      - file: book/reference/accuracy
      - file: book/reference/comparisons
      - file: book/reference/performance
      - file: book/reference/bibliography
