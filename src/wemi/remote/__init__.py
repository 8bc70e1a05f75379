"""Talking to other servers: pushing a graph to a triplestore, and harvesting a catalogue.

This is the only package that opens a connection.
"""
