# Headless: it gives each pod the name by which the others point to it.
apiVersion: v1
kind: Service
metadata:
  name: ballast
  labels:
    app.kubernetes.io/name: ballast
spec:
  clusterIP: None
  # A pod that is restoring is not ready, and its page says why.
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: ballast
  ports:
    - name: http
      port: 8080
      targetPort: http
