"""UNIMARC's codes and MARC 21's. A code with no sure equivalent is in no list."""

from wemi.codes import DOCUMENT_KINDS, ROLES


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in text.split())


RELATORS = ROLES.column("code_marc21") | ROLES.column("code_marc21_proche")

COUNTRIES = _pairs("""
    AD:an AE:ts AF:af AL:aa AM:ai AR:ag AT:au AU:at BE:be BF:uv BG:bu BH:ba BJ:dm BO:bo BR:bl BY:bw
    CA:xxc CD:cg CF:cx CG:cf CH:sz CI:iv CL:cl CM:cm CN:cc CO:ck CU:cu CY:cy CZ:xr DE:gw DJ:ft DK:dk
    DZ:ae EC:ec EE:er EG:ua ES:sp ET:et FI:fi FR:fr GA:go GB:xxk GE:gs GF:fg GN:gv GP:gp GR:gr HR:ci
    HT:ht HU:hu ID:io IE:ie IL:is IN:ii IQ:iq IR:ir IS:ic IT:it JO:jo JP:ja KE:ke KH:cb KR:ko KW:ku
    LB:le LI:lh LT:li LU:lu LV:lv LY:ly MA:mr MC:mc MD:mv MG:mg ML:ml MQ:mq MR:mu MT:mm MU:mf MX:mx
    NC:nl NE:ng NG:nr NL:ne NO:no NZ:nz OM:mk PE:pe PF:fp PK:pk PL:pl PT:po QA:qa RE:re RO:rm RS:rb
    RU:ru RW:rw SA:su SD:sj SE:sw SG:si SI:xv SK:xo SN:sg SY:sy TD:cd TG:tg TH:th TN:ti TR:tu TW:ch
    UA:un US:xxu UY:uy VA:vc VE:ve VN:vm YE:ye ZA:sa ZZ:vp
""")

THESAURI = _pairs("lc:0 lcsh:0 mesh:2 rameau:ram")
"""A digit is a second indicator; any other code goes in a $2."""

RECORD_TYPES = DOCUMENT_KINDS.column("code_marc21")
DATE_TYPES = _pairs("a:c b:d c:u d:s e:r f:q g:m h:t i:p j:e k:s l:i")
AUDIENCES = _pairs("a:j b:a c:b d:c e:d k:e m:g")
GOVERNMENTS = _pairs("a:f b:s c:l d:l e:c f:i h:o u:u z:z") | {"y": " "}
ILLUSTRATIONS = {code: code for code in "abcdefghijklm"} | {"o": "p"}
CONTENTS = _pairs("a:b b:c c:i d:a e:d f:e g:r i:s k:j l:u m:m n:l t:6 v:m")
LITERARY_FORMS = _pairs("a:1 b:d c:e d:h e:i f:j g:p h:s y:0")
BIOGRAPHIES = {code: code for code in "abcd"} | {"y": " "}
FREQUENCIES = _pairs("a:d b:c c:w d:e e:s f:m g:b h:q i:t j:f k:a l:g m:h n:i o:j p:k u:u z:z")
FREQUENCIES["y"] = " "
REGULARITIES = _pairs("a:r b:n u:u y:x")
SERIAL_TYPES = _pairs("a:p b:m c:n e:l f:d g:w") | {"z": " "}

CARRIERS = _pairs("nga:nc ngb:nb ceb:cr cde:cd sda:sd vdb:vd")
"""The commonest of RDA-FR's types of carrier."""
