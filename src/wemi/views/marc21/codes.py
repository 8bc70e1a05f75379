"""UNIMARC's codes and MARC 21's. A code with no sure equivalent is in no list."""


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in text.split())


RELATORS = _pairs("""
    003:dgs 005:act 010:adp 018:anm 020:ann 030:arr 040:art 050:asg 060:asn 062:att 065:auc 070:aut
    072:aqt 075:aft 080:aui 090:aud 100:ant 110:bnd 120:bdd 130:bkd 140:bjd 150:bpd 160:bsl 170:cll
    180:ctg 190:cns 195:cnd 200:chr 202:prf 205:ctb 206:col 207:prf 210:cmm 212:cwt 220:com 230:cmp
    233:cmp 236:cmp 240:cmt 245:ccp 250:cnd 255:csp 257:ctb 260:cph 270:crr 273:cur 274:dnc 275:dnc
    280:dte 290:dto 295:dgg 300:drt 305:dis 310:dst 320:dnr 330:dub 340:edt 350:egr 355:abr 360:etr
    365:exp 370:flm 380:frg 385:att 390:fmo 400:fnd 407:cwt 420:hnr 430:ilu 440:ill 450:ins 460:ive
    470:ivr 475:isb 480:lbt 490:lse 500:lso 510:ltg 520:lyr 530:mte 535:prf 540:mon 545:mus 550:nrt
    555:opn 557:orm 560:org 570:oth 580:ppm 582:pta 584:inv 587:pth 590:prf 595:res 600:pht 605:pre
    610:prt 620:pop 630:pro 632:prs 633:prd 635:prg 637:pdr 640:pfr 650:pbl 651:pbd 655:ppt 660:rcp
    665:pro 670:rce 673:rth 675:rev 677:rtm 680:rbr 690:aus 695:sad 700:scr 705:scl 710:sec 720:sgn
    721:sng 723:spn 725:stn 726:prf 727:ths 730:trl 740:tyd 750:tyg 755:sng 760:wde 770:wam 956:dgc
    958:rev 995:dgg
""")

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

RECORD_TYPES = _pairs("a:a b:t c:c d:d e:e f:f g:g i:i j:j k:k l:m m:o r:r")
DATE_TYPES = _pairs("a:c b:d c:u d:s e:r f:q g:m h:t i:p j:e k:s l:i")
AUDIENCES = _pairs("a:j b:a c:b d:c e:d k:e m:g")
GOVERNMENTS = _pairs("a:f b:s c:l d:l e:c f:i h:o u:u z:z") | {"y": " "}
ILLUSTRATIONS = {code: code for code in "abcdefghijklm"} | {"o": "p"}
CONTENTS = _pairs("a:b b:c c:i d:a e:d f:e g:r i:s k:j l:u m:m n:l t:6 v:m")
LITERARY_FORMS = _pairs("a:1 b:d c:e d:h e:i f:j g:p h:s y:0 z:m")
BIOGRAPHIES = {code: code for code in "abcd"} | {"y": " "}
FREQUENCIES = _pairs("a:d b:c c:w d:e e:s f:m g:b h:q i:t j:f k:a l:g m:h n:i o:j p:k u:u z:z")
FREQUENCIES["y"] = " "
REGULARITIES = _pairs("a:r b:n u:u y:x")
SERIAL_TYPES = _pairs("a:p b:m c:n e:l f:d g:w") | {"z": " "}

CARRIERS = _pairs("nga:nc ngb:nb ceb:cr cde:cd sda:sd vdb:vd")
"""The commonest of RDA-FR's types of carrier."""
