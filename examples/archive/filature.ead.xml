<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented finding aid. The archive, the mill and its papers are made up. -->
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid countrycode="FR" mainagencycode="FR-EXEMPLE">12J</eadid>
    <filedesc><titlestmt><titleproper>Fonds de la filature du Val</titleproper></titlestmt></filedesc>
  </eadheader>
  <archdesc level="fonds" id="fonds">
    <did>
      <unitid>12 J 1-3</unitid>
      <unittitle>Filature du Val</unittitle>
      <unitdate normal="1872/1961">1872-1961</unitdate>
      <origination>
        <corpname source="local" authfilenumber="P42">Filature du Val</corpname>
      </origination>
      <physdesc><extent>0,3 mètre linéaire</extent></physdesc>
      <repository><corpname>Archives d'Exemple</corpname></repository>
    </did>
    <acqinfo audience="internal"><p>Don d'un héritier, qui souhaite rester anonyme.</p></acqinfo>
    <dsc>
      <c level="series" id="direction">
        <did><unitid>12 J 1-2</unitid><unittitle>Direction</unittitle></did>
        <c level="file" id="statuts">
          <did>
            <unitid>12 J 1</unitid>
            <unittitle>Statuts</unittitle>
            <unitdate normal="1872">1872</unitdate>
          </did>
        </c>
        <c level="file" id="conseil">
          <did>
            <unitid>12 J 2</unitid>
            <unittitle>Délibérations du conseil</unittitle>
            <unitdate>1873-1961</unitdate>
          </did>
        </c>
      </c>
      <c level="file" id="personnel" audience="internal">
        <did><unitid>12 J 3</unitid><unittitle>Dossiers médicaux</unittitle></did>
      </c>
    </dsc>
  </archdesc>
</ead>
