<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.amrcv</groupId>
    <artifactId>amr-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>amr</artifactId>
  <description>Gradients, adaptive morphological reconstruction, watersheds and region grouping</description>

  <properties>
    <module.name>io.amrcv.amr</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>opencv-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>amr-models</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>${ejml.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-dsparse</artifactId>
      <version>${ejml.version}</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>test-support</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>io.amrcv</groupId>
          <artifactId>opencv-adapter</artifactId>
          <type>test-jar</type>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
