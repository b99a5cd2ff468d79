"""Tracing a search, and the views of a trace that need no screen.

tracer     running an agent or a method, with a recorder listening
outcomes   the top of a trace that begins with chance
onlooker   the trace of an agent that tells nothing itself
playback   a whole trace in memory, and how its tree stands at each step
text, jsonlines, dot, page   the four kinds of file, each written as the events come
saving     choosing among those by a file's name
"""
