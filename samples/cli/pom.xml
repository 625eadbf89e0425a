<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.amrcv</groupId>
    <artifactId>amr-samples</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>amr-cli</artifactId>
  <description>The amr command line</description>

  <dependencies>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>amr-io</artifactId>
    </dependency>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>structured-edges</artifactId>
    </dependency>
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>structured-edges-bsds</artifactId>
    </dependency>
    <!-- Not amr-onnxruntime, which would move the bundled networks to it and change their labels. -->
    <dependency>
      <groupId>io.amrcv</groupId>
      <artifactId>amr-thorough</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>me.tongfei</groupId>
      <artifactId>progressbar</artifactId>
      <version>0.10.1</version>
    </dependency>
    <!-- Optional, so that the Spark job keeps its own server and logger. -->
    <dependency>
      <groupId>io.javalin</groupId>
      <artifactId>javalin</artifactId>
      <version>7.3.0</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <configuration>
          <createDependencyReducedPom>false</createDependencyReducedPom>
          <outputFile>${project.build.directory}/amr.jar</outputFile>
          <filters>
            <filter>
              <artifact>*:*</artifact>
              <excludes>
                <exclude>**/module-info.class</exclude>
                <exclude>META-INF/MANIFEST.MF</exclude>
              </excludes>
            </filter>
            <filter>
              <!-- Its five platforms stay. The debugging symbols of two are nearly half of its jar. -->
              <artifact>com.microsoft.onnxruntime:onnxruntime</artifact>
              <excludes>
                <exclude>**/*.dSYM/**</exclude>
              </excludes>
            </filter>
          </filters>
          <transformers>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
              <mainClass>io.amrcv.samples.cli.Main</mainClass>
              <manifestEntries>
                <Implementation-Version>${project.version}</Implementation-Version>
                <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                <!-- For NativeNoise. -->
                <Add-Opens>java.base/sun.nio.ch</Add-Opens>
              </manifestEntries>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
            <!-- Several libraries give their terms the same name, and all must be kept. -->
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE.txt</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/NOTICE.md</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/LICENSE</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/LICENSE.txt</resource>
            </transformer>
            <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
              <resource>META-INF/LICENSE.md</resource>
            </transformer>
          </transformers>
        </configuration>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- The launchers set amr.quick, and need only amr.jar. -->
      <id>open-jar</id>
      <activation>
        <property>
          <name>!amr.quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-shade-plugin</artifactId>
            <executions>
              <execution>
                <id>open</id>
                <phase>package</phase>
                <goals>
                  <goal>shade</goal>
                </goals>
                <configuration>
                  <outputFile>${project.build.directory}/amr-open.jar</outputFile>
                  <artifactSet>
                    <excludes>
                      <exclude>io.amrcv:structured-edges-bsds</exclude>
                    </excludes>
                  </artifactSet>
                  <filters combine.children="append">
                    <filter>
                      <artifact>io.amrcv:amr</artifact>
                      <excludes>
                        <exclude>io/amrcv/amr/gradient/gpb.txt</exclude>
                      </excludes>
                    </filter>
                  </filters>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.7.1</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/assembly/zip.xml</descriptor>
                  </descriptors>
                  <finalName>amr-${project.version}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <recompressZippedFiles>false</recompressZippedFiles>
                  <!-- A jar dated in the future, by a time zone, would outdate the class archive at every run. -->
                  <outputTimestamp>2020-01-01T00:00:00Z</outputTimestamp>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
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
        <dependency>
          <groupId>io.amrcv</groupId>
          <artifactId>amr-io</artifactId>
          <type>test-jar</type>
        </dependency>
        <dependency>
          <groupId>org.seleniumhq.selenium</groupId>
          <artifactId>selenium-chrome-driver</artifactId>
          <version>${selenium.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
