"""MARC 21's codes for what the graph codes otherwise. A code with no sure equivalent is in none."""

from typing import Final


def pairs(text: str) -> dict[str, str]:
    return {pair.partition(":")[0]: pair.partition(":")[2] for pair in text.split()}


COUNTRIES: Final = pairs("""
    AD:an AE:ts AF:af AL:aa AM:ai AR:ag AT:au AU:at BE:be BF:uv BG:bu BH:ba BJ:dm BO:bo BR:bl BY:bw
    CA:xxc CD:cg CF:cx CG:cf CH:sz CI:iv CL:cl CM:cm CN:cc CO:ck CU:cu CY:cy CZ:xr DE:gw DJ:ft DK:dk
    DZ:ae EC:ec EE:er EG:ua ES:sp ET:et FI:fi FR:fr GA:go GB:xxk GE:gs GF:fg GN:gv GP:gp GR:gr HR:ci
    HT:ht HU:hu ID:io IE:ie IL:is IN:ii IQ:iq IR:ir IS:ic IT:it JO:jo JP:ja KE:ke KH:cb KR:ko KW:ku
    LB:le LI:lh LT:li LU:lu LV:lv LY:ly MA:mr MC:mc MD:mv MG:mg ML:ml MQ:mq MR:mu MT:mm MU:mf MX:mx
    NC:nl NE:ng NG:nr NL:ne NO:no NZ:nz OM:mk PE:pe PF:fp PK:pk PL:pl PT:po QA:qa RE:re RO:rm RS:rb
    RU:ru RW:rw SA:su SD:sj SE:sw SG:si SI:xv SK:xo SN:sg SY:sy TD:cd TG:tg TH:th TN:ti TR:tu TW:ch
    UA:un US:xxu UY:uy VA:vc VE:ve VN:vm YE:ye ZA:sa ZZ:vp
""")
"""By ISO 3166 code."""

FREQUENCIES: Final = pairs(
    "a:d b:c c:w d:e e:s f:m g:b h:q i:t j:f k:a l:g m:h n:i o:j p:k u:u z:z"
) | {"y": " "}
"""By the code of `codes.FREQUENCIES`: that of 008/18."""

_ISO_COUNTRIES: Final = {code: iso for iso, code in COUNTRIES.items()}
# A state, a province or a nation of the United Kingdom has its country's letter last.
_BY_LAST_LETTER: Final = {"u": "US", "c": "CA", "k": "GB", "a": "AU"}


def iso_country(code: str) -> str:
    if len(code) == 3 and code.isalpha():
        return _BY_LAST_LETTER.get(code[2], "")
    return _ISO_COUNTRIES.get(code, "")
