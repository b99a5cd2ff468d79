"""Agents in other processes, and serving ours to other programs.

commandline  a command as typed, in words
child        a process: lines in and out, deadlines, and ending it with all that it started
keeper       how that is made sure of on Linux and macOS      windowsjob  and on Windows
program      an agent in a child, whatever its protocol; it is started again after a fault
ugi          the client's side of UGI                         ugiserver   the engine's side
gtp          the client's side of GTP
relay        the engine's side for a user's agent, which is kept in a child
"""
