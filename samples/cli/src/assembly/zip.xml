<?xml version="1.0" encoding="UTF-8"?>
<!-- The command line for those who have only a JRE. All of it may be used commercially. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>open</id>
  <formats>
    <format>zip</format>
  </formats>
  <files>
    <file>
      <source>../amr</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>../amr.cmd</source>
      <lineEnding>crlf</lineEnding>
    </file>
    <file>
      <source>target/amr-open.jar</source>
    </file>
    <file>
      <source>src/assembly/README.txt</source>
    </file>
    <file>
      <source>../../LICENSE</source>
    </file>
    <file>
      <source>../../amr/src/main/resources/META-INF/NOTICE</source>
      <destName>NOTICE-amr</destName>
    </file>
    <file>
      <source>../../structured-edges/detector/src/main/resources/META-INF/NOTICE</source>
      <destName>NOTICE-structured-edges</destName>
    </file>
    <file>
      <source>../../amr/training/CREDITS.md</source>
    </file>
    <!-- The launcher learns on this picture which classes a run loads. -->
    <file>
      <source>../../docs/stages.jpg</source>
      <outputDirectory>docs</outputDirectory>
    </file>
  </files>
</assembly>
