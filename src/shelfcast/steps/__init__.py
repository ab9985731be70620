"""What dbt calls outside the stages: its plugin, the start of a build, and the reading of the inputs."""
