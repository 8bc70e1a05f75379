<?xml version="1.0" encoding="UTF-8"?>
<!-- More editions of La mare au diable, and a translation. No link joins them to records.xml:
     matching does. Every number and copy is made up, as are the recent editions. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record>
    <leader>00000nam0 2200000   450 </leader>
    <controlfield tag="001">900002018</controlfield>
    <controlfield tag="003">http://www.sudoc.fr/900002018</controlfield>
    <datafield tag="100" ind1=" " ind2=" ">
      <subfield code="a">20260105d1889    k  y0frey50      ba</subfield>
    </datafield>
    <datafield tag="101" ind1="0" ind2=" ">
      <subfield code="a">fre</subfield>
    </datafield>
    <datafield tag="200" ind1="1" ind2=" ">
      <subfield code="a">La Mare au Diable</subfield>
      <subfield code="f">George Sand</subfield>
    </datafield>
    <datafield tag="210" ind1=" " ind2=" ">
      <subfield code="a">Paris</subfield>
      <subfield code="c">Quantin</subfield>
      <subfield code="d">1889</subfield>
    </datafield>
    <datafield tag="215" ind1=" " ind2=" ">
      <subfield code="a">1 vol.</subfield>
      <subfield code="c">ill.</subfield>
    </datafield>
    <datafield tag="700" ind1=" " ind2="1">
      <subfield code="a">Sand</subfield>
      <subfield code="b">George</subfield>
      <subfield code="4">070</subfield>
    </datafield>
    <datafield tag="930" ind1=" " ind2=" ">
      <subfield code="5">999990002:900062010</subfield>
      <subfield code="b">999990002</subfield>
      <subfield code="a">843 SAN 1889</subfield>
      <subfield code="j">u</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nam0 2200000   450 </leader>
    <controlfield tag="001">900002026</controlfield>
    <controlfield tag="003">http://www.sudoc.fr/900002026</controlfield>
    <datafield tag="100" ind1=" " ind2=" ">
      <subfield code="a">20260105d2020    k  y0frey50      ba</subfield>
    </datafield>
    <datafield tag="101" ind1="0" ind2=" ">
      <subfield code="a">fre</subfield>
    </datafield>
    <datafield tag="200" ind1="1" ind2=" ">
      <subfield code="a">La mare au diable</subfield>
      <subfield code="e">roman</subfield>
      <subfield code="f">George Sand</subfield>
    </datafield>
    <datafield tag="214" ind1=" " ind2="0">
      <subfield code="a">Châteauroux</subfield>
      <subfield code="c">Éditions de l'Exemple</subfield>
      <subfield code="d">2020</subfield>
    </datafield>
    <datafield tag="215" ind1=" " ind2=" ">
      <subfield code="a">1 vol. (160 p.)</subfield>
      <subfield code="d">19 cm</subfield>
    </datafield>
    <datafield tag="700" ind1=" " ind2="1">
      <subfield code="3">900000015</subfield>
      <subfield code="a">Sand</subfield>
      <subfield code="b">George</subfield>
      <subfield code="f">1804-1876</subfield>
      <subfield code="4">070</subfield>
    </datafield>
    <datafield tag="930" ind1=" " ind2=" ">
      <subfield code="5">999990002:900062029</subfield>
      <subfield code="b">999990002</subfield>
      <subfield code="a">843 SAN 2020</subfield>
      <subfield code="j">u</subfield>
    </datafield>
  </record>
  <record>
    <leader>00000nam0 2200000   450 </leader>
    <controlfield tag="001">900002034</controlfield>
    <controlfield tag="003">http://www.sudoc.fr/900002034</controlfield>
    <datafield tag="100" ind1=" " ind2=" ">
      <subfield code="a">20260105d2022    k  y0frey50      ba</subfield>
    </datafield>
    <datafield tag="101" ind1="1" ind2=" ">
      <subfield code="a">ger</subfield>
      <subfield code="c">fre</subfield>
    </datafield>
    <datafield tag="200" ind1="1" ind2=" ">
      <subfield code="a">Der Teufelssumpf</subfield>
      <subfield code="e">Roman</subfield>
      <subfield code="f">George Sand</subfield>
    </datafield>
    <datafield tag="214" ind1=" " ind2="0">
      <subfield code="a">Châteauroux</subfield>
      <subfield code="c">Éditions de l'Exemple</subfield>
      <subfield code="d">2022</subfield>
    </datafield>
    <datafield tag="215" ind1=" " ind2=" ">
      <subfield code="a">1 vol. (172 p.)</subfield>
      <subfield code="d">19 cm</subfield>
    </datafield>
    <datafield tag="304" ind1=" " ind2=" ">
      <subfield code="a">Trad. de : La mare au diable</subfield>
    </datafield>
    <datafield tag="700" ind1=" " ind2="1">
      <subfield code="a">Sand</subfield>
      <subfield code="b">George</subfield>
      <subfield code="f">1804-1876</subfield>
      <subfield code="4">070</subfield>
    </datafield>
    <datafield tag="930" ind1=" " ind2=" ">
      <subfield code="5">999990002:900062037</subfield>
      <subfield code="b">999990002</subfield>
      <subfield code="a">843 SAN 2022</subfield>
      <subfield code="j">u</subfield>
    </datafield>
  </record>
</collection>
