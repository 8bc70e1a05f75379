"""The syntaxes of MARC: ISO 2709, MARCXML, MARC-in-JSON and MarcEdit's .mrk."""
