"""Prints the payments that look like fraud. Usage: consume.py [SERVERS [COUNT]]"""

import json
import sys

from confluent_kafka import Consumer, KafkaException

consumer = Consumer({
    "bootstrap.servers": sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:9092",
    "group.id": "fraud-desk",
    "auto.offset.reset": "earliest",
    # Without this, a crash can show a sample's answer twice.
    "isolation.level": "read_committed",
})
consumer.subscribe(["ballast.predictions"])

for _ in range(int(sys.argv[2]) if len(sys.argv) > 2 else sys.maxsize):
    message = consumer.poll()
    if message.error():
        raise KafkaException(message.error())
    answer = json.loads(message.value())
    if answer["prediction"] == "fraud":
        print(f"{answer['id']} is fraud with probability {answer['probabilities']['fraud']:.2f}", flush=True)

consumer.close()
