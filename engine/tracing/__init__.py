"""The events of a search.

Each search calls a *trace* at every step. Its usual trace does nothing, and compiles to nothing.
A *narrator* is a trace that puts each step into words, and tells a `Recorder`.
"""
