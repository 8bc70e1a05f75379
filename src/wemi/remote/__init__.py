"""Talking to other servers: pushing a graph to a triplestore.

This is the only package that opens a connection.
"""
