/** `server/kernels` as WebAssembly, in base64. The build makes this module. */
declare module 'meshlens:kernels' {
  const binary: string;
  export default binary;
}
