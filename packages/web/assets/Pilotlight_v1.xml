<?xml version="1.0" encoding="UTF-8"?>
<!-- The types of the Oem/Pilotlight properties. -->
<edmx:Edmx xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx" Version="4.0">
  <edmx:Reference Uri="http://docs.oasis-open.org/odata/odata/v4.0/errata03/csd01/complete/vocabularies/Org.OData.Core.V1.xml">
    <edmx:Include Namespace="Org.OData.Core.V1" Alias="OData"/>
  </edmx:Reference>
  <edmx:Reference Uri="http://redfish.dmtf.org/schemas/v1/Resource_v1.xml">
    <edmx:Include Namespace="Resource"/>
  </edmx:Reference>
  <edmx:DataServices>
    <Schema xmlns="http://docs.oasis-open.org/odata/ns/edm" Namespace="Pilotlight"/>
    <Schema xmlns="http://docs.oasis-open.org/odata/ns/edm" Namespace="Pilotlight.v1_0_0">
      <ComplexType Name="Assembly" BaseType="Resource.OemObject">
        <Property Name="Path" Type="Edm.String">
          <Annotation Term="OData.Description" String="The path of the part in the inventory tree."/>
        </Property>
      </ComplexType>
      <ComplexType Name="Chassis" BaseType="Resource.OemObject">
        <Property Name="Leds" Type="Collection(Pilotlight.v1_0_0.Led)">
          <Annotation Term="OData.Description" String="The LEDs as they shine now."/>
        </Property>
        <Property Name="LedGroups" Type="Collection(Pilotlight.v1_0_0.LedGroup)">
          <Annotation Term="OData.Description" String="The groups that drive the LEDs."/>
        </Property>
      </ComplexType>
      <ComplexType Name="Led">
        <Property Name="Name" Type="Edm.String">
          <Annotation Term="OData.Description" String="The name of the LED."/>
        </Property>
        <Property Name="State" Type="Edm.String">
          <Annotation Term="OData.Description" String="Off, On or Blink."/>
        </Property>
        <Property Name="Color" Type="Edm.String">
          <Annotation Term="OData.Description" String="Its color, or Unknown."/>
        </Property>
        <Property Name="PeriodMilliseconds" Type="Edm.Int64">
          <Annotation Term="OData.Description" String="The length of one blink."/>
        </Property>
        <Property Name="DutyOnPercent" Type="Edm.Int64">
          <Annotation Term="OData.Description" String="The share of a blink for which it is on."/>
        </Property>
      </ComplexType>
      <ComplexType Name="LedGroup">
        <Property Name="Name" Type="Edm.String">
          <Annotation Term="OData.Description" String="The name of the group."/>
        </Property>
        <Property Name="Asserted" Type="Edm.Boolean">
          <Annotation Term="OData.Description" String="Whether the group is asserted."/>
        </Property>
      </ComplexType>
      <ComplexType Name="LogEntry" BaseType="Resource.OemObject">
        <Property Name="Event" Type="Edm.String">
          <Annotation Term="OData.Description" String="The name of the event on D-Bus."/>
        </Property>
        <Property Name="Level" Type="Edm.String">
          <Annotation Term="OData.Description" String="Its severity as in syslog, from Emergency to Debug."/>
        </Property>
        <Property Name="AdditionalData" Type="Collection(Edm.String)">
          <Annotation Term="OData.Description" String="Its details, each as KEY=value."/>
        </Property>
        <Property Name="Callouts" Type="Collection(Edm.String)">
          <Annotation Term="OData.Description" String="The inventory paths of the parts at fault, until it is resolved."/>
        </Property>
      </ComplexType>
      <ComplexType Name="SoftwareInventory" BaseType="Resource.OemObject">
        <Property Name="Purpose" Type="Edm.String">
          <Annotation Term="OData.Description" String="What the image is for, such as BMC or Host."/>
        </Property>
        <Property Name="Running" Type="Edm.Boolean">
          <Annotation Term="OData.Description" String="Whether the device runs this image now."/>
        </Property>
        <Property Name="Activation" Type="Edm.String">
          <Annotation Term="OData.Description" String="Ready, Activating, Active, Failed, Invalid or NotReady."/>
        </Property>
        <Property Name="Priority" Type="Edm.Int64">
          <Annotation Term="OData.Description" String="Of the images in the flash of one device, the lowest boots next."/>
        </Property>
        <Property Name="ProgressPercent" Type="Edm.Int64">
          <Annotation Term="OData.Description" String="How far the activation has come."/>
        </Property>
        <Property Name="FailureReason" Type="Edm.String">
          <Annotation Term="OData.Description" String="Why it is Invalid or has Failed."/>
        </Property>
      </ComplexType>
      <ComplexType Name="VirtualMedia" BaseType="Resource.OemObject">
        <Property Name="SizeBytes" Type="Edm.Int64">
          <Annotation Term="OData.Description" String="The size of the image, or 0 if it is not known."/>
        </Property>
        <Property Name="TransferredBytes" Type="Edm.Int64">
          <Annotation Term="OData.Description" String="How much of it has arrived."/>
        </Property>
        <Property Name="LastError" Type="Edm.String">
          <Annotation Term="OData.Description" String="Why the last insertion failed."/>
        </Property>
      </ComplexType>
    </Schema>
  </edmx:DataServices>
</edmx:Edmx>
