<?xml version="1.0" encoding="UTF-8"?>
<!-- The invented producer of filature.ead.xml. -->
<eac-cpf xmlns="urn:isbn:1-931666-33-4">
  <control>
    <recordId>P42</recordId>
    <maintenanceStatus>new</maintenanceStatus>
    <maintenanceAgency>
      <agencyCode>FR-EXEMPLE</agencyCode>
      <agencyName>Archives d'Exemple</agencyName>
    </maintenanceAgency>
    <maintenanceHistory>
      <maintenanceEvent>
        <eventType>created</eventType>
        <eventDateTime standardDateTime="2026-01-05">5 janvier 2026</eventDateTime>
        <agentType>machine</agentType>
        <agent>Exemple</agent>
      </maintenanceEvent>
    </maintenanceHistory>
  </control>
  <cpfDescription>
    <identity>
      <entityType>corporateBody</entityType>
      <nameEntry><part>Société anonyme de la filature du Val</part></nameEntry>
      <nameEntry><part>Filature Morel</part></nameEntry>
    </identity>
    <description>
      <existDates>
        <dateRange>
          <fromDate standardDate="1872">1872</fromDate>
          <toDate standardDate="1961">1961</toDate>
        </dateRange>
      </existDates>
      <biogHist><p>Filature de coton fondée en 1872, fermée en 1961.</p></biogHist>
    </description>
  </cpfDescription>
</eac-cpf>
