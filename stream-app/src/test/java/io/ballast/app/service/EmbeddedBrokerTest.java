package io.ballast.app.service;

import io.ballast.app.testing.SharedBroker;

class EmbeddedBrokerTest extends OnAnyBroker {
  @Override
  String broker() {
    return SharedBroker.address();
  }
}
