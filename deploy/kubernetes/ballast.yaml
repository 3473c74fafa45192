# Ballast's own settings; 'ballast settings' lists them all.
name: ballast
partitions: 6

kafka:
  bootstrap.servers: kafka:9092
  num.standby.replicas: 1
  # A pod that is back within this time keeps its tasks. One that is not holds them up for as long.
  session.timeout.ms: 60000

model:
  # With 'all' there is one model, so one pod learns and the other stands by.
  per: all

log:
  format: json
