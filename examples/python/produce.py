"""Publishes payments at once, and their labels later. Usage: produce.py [SERVERS]"""

import json
import random
import sys

from confluent_kafka import Producer

servers = sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:9092"
producer = Producer({"bootstrap.servers": servers, "enable.idempotence": True})
labels = []

for number in range(2000):
    features = {"amount": round(random.expovariate(1 / 80), 2), "country": random.choice(["DE", "FR", "US"])}
    fraud = features["amount"] > 100 and features["country"] == "US"
    producer.produce("ballast.samples", json.dumps({"id": f"payment-{number}", "features": features}))

    # Each label comes 100 payments late. It could go to ballast.labels just as well.
    labels.append({"id": f"payment-{number}", "label": "fraud" if fraud else "ok"})
    if len(labels) > 100:
        producer.produce("ballast.samples", json.dumps(labels.pop(0)))

sys.exit("Kafka did not take every message." if producer.flush(30) else 0)
