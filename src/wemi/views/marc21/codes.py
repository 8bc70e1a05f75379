"""UNIMARC's codes and MARC 21's. A code with no sure equivalent is in no list."""

from wemi.codes import DOCUMENT_KINDS, ROLES
from wemi.formats.marc21.code_tables import pairs

RELATORS = ROLES.column("code_marc21") | ROLES.column("code_marc21_proche")

THESAURI = pairs("lc:0 lcsh:0 mesh:2 rameau:ram")
"""A digit is a second indicator; any other code goes in a $2."""

RECORD_TYPES = DOCUMENT_KINDS.column("code_marc21")
DATE_TYPES = pairs("a:c b:d c:u d:s e:r f:q g:m h:t i:p j:e k:s l:i")
AUDIENCES = pairs("a:j b:a c:b d:c e:d k:e m:g")
GOVERNMENTS = pairs("a:f b:s c:l d:l e:c f:i h:o u:u z:z") | {"y": " "}
ILLUSTRATIONS = {code: code for code in "abcdefghijklm"} | {"o": "p"}
CONTENTS = pairs("a:b b:c c:i d:a e:d f:e g:r i:s k:j l:u m:m n:l t:6 v:m")
LITERARY_FORMS = pairs("a:1 b:d c:e d:h e:i f:j g:p h:s y:0")
BIOGRAPHIES = {code: code for code in "abcd"} | {"y": " "}
REGULARITIES = pairs("a:r b:n u:u y:x")
SERIAL_TYPES = pairs("a:p b:m c:n e:l f:d g:w") | {"z": " "}

CARRIERS = pairs("nga:nc ngb:nb ceb:cr cde:cd sda:sd vdb:vd")
"""The commonest of RDA-FR's types of carrier."""
