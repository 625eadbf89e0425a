<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.amrcv</groupId>
    <artifactId>amr-samples</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>amr-examples</artifactId>
  <description>Short programs that show the library in its hosts</description>

  <dependencies>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>amr</artifactId>
    </dependency>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>structured-edges</artifactId>
    </dependency>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>structured-edges-bsds</artifactId>
    </dependency>
    <dependency>
      <groupId>org.boofcv</groupId>
      <artifactId>boofcv-feature</artifactId>
      <version>${boofcv.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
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
