"""Projects from the models of other programs. Internal.

A reader (`ifc`, `csi`, `saf`, `plain`) turns a file into a `model.Model` of loose pieces. `framing` makes members of
them, `entries`, `loadings` and `blanks` describe those in the keys of a project, and `forces` carries the results over.
`importer` runs the steps.
"""
