<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.amrcv</groupId>
    <artifactId>amr-parent</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>amr-models</artifactId>
  <description>Runs ONNX models in plain Java, on OpenCV's dnn or on ONNX Runtime</description>

  <properties>
    <module.name>io.amrcv.models</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>opencv-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
      <optional>true</optional>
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
